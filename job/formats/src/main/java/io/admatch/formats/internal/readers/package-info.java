/** Files of each kind, as rows. */
@NullMarked
package io.admatch.formats.internal.readers;

import org.jspecify.annotations.NullMarked;
