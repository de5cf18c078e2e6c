/**
 * Access to the brokers and the schema registry, the checks that are made with them, and the
 * formats of topics. The source and the sinks share these classes.
 */
@NullMarked
package io.admatch.pipeline.internal.kafka;

import org.jspecify.annotations.NullMarked;
