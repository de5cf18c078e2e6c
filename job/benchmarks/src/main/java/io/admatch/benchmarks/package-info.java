/**
 * The benchmarks of speed and size. Each figure is measured beside its baseline in the same run.
 */
@NullMarked
package io.admatch.benchmarks;

import org.jspecify.annotations.NullMarked;
