/** The operators: thin adapters between Flink and the core. */
@NullMarked
package io.admatch.pipeline.internal.operator;

import org.jspecify.annotations.NullMarked;
