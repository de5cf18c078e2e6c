/** Flink inside this process, and sinks that call back into it. */
@NullMarked
package io.admatch.replay.internal.embedded;

import org.jspecify.annotations.NullMarked;
