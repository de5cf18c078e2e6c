/** A run's result files, and the figures that summarise it. */
@NullMarked
package io.admatch.results;

import org.jspecify.annotations.NullMarked;
