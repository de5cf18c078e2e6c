/** Tables, progress, signals and failures on a terminal. */
@NullMarked
package io.admatch.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
