/** What the commands show in a terminal, and the signals they get from one. */
@NullMarked
package io.admatch.terminal;

import org.jspecify.annotations.NullMarked;
