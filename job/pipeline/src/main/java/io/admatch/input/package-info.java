/** One field mapping and one validation, for files and topics alike. Not public API. */
@NullMarked
package io.admatch.input;

import org.jspecify.annotations.NullMarked;
