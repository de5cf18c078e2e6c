/** Numbers and times as people write them. */
@NullMarked
package io.admatch.formats.internal.values;

import org.jspecify.annotations.NullMarked;
