/**
 * Decoded rows and the values in them: numbers, times and names as people write them, and the
 * errors for input that cannot be used.
 */
@NullMarked
package io.admatch.formats.internal.values;

import org.jspecify.annotations.NullMarked;
