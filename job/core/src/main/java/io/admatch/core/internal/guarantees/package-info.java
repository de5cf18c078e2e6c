/** The shares of the optimum that are proven. */
@NullMarked
package io.admatch.core.internal.guarantees;

import org.jspecify.annotations.NullMarked;
