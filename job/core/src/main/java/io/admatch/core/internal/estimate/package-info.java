/**
 * An estimate of the best allocation in hindsight, for books that are too large for the exact one.
 */
@NullMarked
package io.admatch.core.internal.estimate;

import org.jspecify.annotations.NullMarked;
