/** Runs the job's topology over a recording, on Flink inside this process. */
@NullMarked
package io.admatch.replay.internal;

import org.jspecify.annotations.NullMarked;
