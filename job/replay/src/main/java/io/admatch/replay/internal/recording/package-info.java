/** The topology over a recording. */
@NullMarked
package io.admatch.replay.internal.recording;

import org.jspecify.annotations.NullMarked;
