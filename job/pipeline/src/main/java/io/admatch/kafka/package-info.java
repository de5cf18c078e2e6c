/** Kafka clients, topic formats, sources and sinks. Not public API. */
@NullMarked
package io.admatch.kafka;

import org.jspecify.annotations.NullMarked;
