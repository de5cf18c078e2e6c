/**
 * The commands of the {@code admatch} program, one class for each. Their flags and output are
 * public, and these classes are not.
 */
@NullMarked
package io.admatch.cli;

import org.jspecify.annotations.NullMarked;
