/** The paper's results, recomputed. */
@NullMarked
package io.admatch.cli.internal.bounds;

import org.jspecify.annotations.NullMarked;
