/** Speed and size, each measured beside its baseline in the same run. */
@NullMarked
package io.admatch.benchmarks;

import org.jspecify.annotations.NullMarked;
