/** What is refused, corrected or warned of once the roster and the segment's past are known. */
@NullMarked
package io.admatch.formats.internal.screen;

import org.jspecify.annotations.NullMarked;
