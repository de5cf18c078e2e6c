/** Kafka records to inputs, in each topic format. */
@NullMarked
package io.admatch.pipeline.internal.records;

import org.jspecify.annotations.NullMarked;
