/** The topology between Kafka topics. */
@NullMarked
package io.admatch.pipeline.internal.live;

import org.jspecify.annotations.NullMarked;
