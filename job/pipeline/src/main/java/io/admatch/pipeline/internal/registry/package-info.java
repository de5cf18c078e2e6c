/** The client of a Confluent-compatible schema registry. */
@NullMarked
package io.admatch.pipeline.internal.registry;

import org.jspecify.annotations.NullMarked;
