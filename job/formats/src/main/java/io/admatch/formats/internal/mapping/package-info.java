/** Rows to valid impressions, by the user's field names. */
@NullMarked
package io.admatch.formats.internal.mapping;

import org.jspecify.annotations.NullMarked;
