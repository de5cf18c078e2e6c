/** Ordered weights with fast sums. */
@NullMarked
package io.admatch.core.internal.weights;

import org.jspecify.annotations.NullMarked;
