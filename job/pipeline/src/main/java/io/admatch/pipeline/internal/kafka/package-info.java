/** Reaching the brokers, and what is checked with them. */
@NullMarked
package io.admatch.pipeline.internal.kafka;

import org.jspecify.annotations.NullMarked;
