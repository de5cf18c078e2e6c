/** A segment's periods and windows, and what is refused before them. */
@NullMarked
package io.admatch.core.internal.market;

import org.jspecify.annotations.NullMarked;
