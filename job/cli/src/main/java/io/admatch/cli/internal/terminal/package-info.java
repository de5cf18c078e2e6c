/** Tables, progress bars, signals and failure messages on a terminal. */
@NullMarked
package io.admatch.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
