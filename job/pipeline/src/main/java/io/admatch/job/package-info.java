/** The topology, and its wiring to Kafka. Not public API. */
@NullMarked
package io.admatch.job;

import org.jspecify.annotations.NullMarked;
