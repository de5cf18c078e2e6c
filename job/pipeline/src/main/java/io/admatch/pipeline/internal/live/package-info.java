/** The options of the job, and the wiring of the topology to Kafka topics. */
@NullMarked
package io.admatch.pipeline.internal.live;

import org.jspecify.annotations.NullMarked;
