/** The commands. Their flags and output are the interface; these classes are not. */
@NullMarked
package io.admatch.cli;

import org.jspecify.annotations.NullMarked;
