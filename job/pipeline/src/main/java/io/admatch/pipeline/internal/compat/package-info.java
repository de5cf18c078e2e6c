/**
 * The code that relies on private fields or internal classes of Flink and Kafka. Look here first
 * when either gets a new version. Each class says what it does on a version that differs.
 */
@NullMarked
package io.admatch.pipeline.internal.compat;

import org.jspecify.annotations.NullMarked;
