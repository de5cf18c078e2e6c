/** Made-up traffic, for the demo, the tests and the benchmarks. */
@NullMarked
package io.admatch.traffic;

import org.jspecify.annotations.NullMarked;
