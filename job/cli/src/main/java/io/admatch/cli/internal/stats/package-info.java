/** The figures of a finished run, and its summary. */
@NullMarked
package io.admatch.cli.internal.stats;

import org.jspecify.annotations.NullMarked;
