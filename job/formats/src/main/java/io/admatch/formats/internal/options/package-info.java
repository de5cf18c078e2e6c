/** The options that say how to read records and files. */
@NullMarked
package io.admatch.formats.internal.options;

import org.jspecify.annotations.NullMarked;
