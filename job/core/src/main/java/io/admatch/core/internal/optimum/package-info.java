/**
 * The best allocation in hindsight, against which the metrics measure a policy. It is exact for
 * small rosters and estimated for large ones.
 */
@NullMarked
package io.admatch.core.internal.optimum;

import org.jspecify.annotations.NullMarked;
