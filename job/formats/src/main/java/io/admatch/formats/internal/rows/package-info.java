/** Bytes decoded to rows, whatever their fields mean. */
@NullMarked
package io.admatch.formats.internal.rows;

import org.jspecify.annotations.NullMarked;
