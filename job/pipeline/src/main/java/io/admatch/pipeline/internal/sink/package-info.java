/** Writes the three output topics, and makes sure that no commit is lost in silence. */
@NullMarked
package io.admatch.pipeline.internal.sink;

import org.jspecify.annotations.NullMarked;
