/** Reads files as people save them. Not public API. */
@NullMarked
package io.admatch.file;

import org.jspecify.annotations.NullMarked;
