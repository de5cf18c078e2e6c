/** Periods, windows and lateness round the core's allocators, free of Flink. Not public API. */
@NullMarked
package io.admatch.market;

import org.jspecify.annotations.NullMarked;
