/** The files that commands write. */
@NullMarked
package io.admatch.cli.internal.folder;

import org.jspecify.annotations.NullMarked;
