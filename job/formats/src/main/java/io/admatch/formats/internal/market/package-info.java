/** Periods. */
@NullMarked
package io.admatch.formats.internal.market;

import org.jspecify.annotations.NullMarked;
