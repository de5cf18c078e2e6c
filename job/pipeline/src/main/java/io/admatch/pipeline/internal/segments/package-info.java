/** What a subtask knows of its segments, in memory and in Flink managed state. */
@NullMarked
package io.admatch.pipeline.internal.segments;

import org.jspecify.annotations.NullMarked;
