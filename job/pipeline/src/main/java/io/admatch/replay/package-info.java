/** Runs recorded files through the production topology. {@link io.admatch.replay.Replay} is API. */
@NullMarked
package io.admatch.replay;

import org.jspecify.annotations.NullMarked;
