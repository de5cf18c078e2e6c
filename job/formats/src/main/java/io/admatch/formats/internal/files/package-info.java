/** Recordings and rosters, read from files and folders. */
@NullMarked
package io.admatch.formats.internal.files;

import org.jspecify.annotations.NullMarked;
