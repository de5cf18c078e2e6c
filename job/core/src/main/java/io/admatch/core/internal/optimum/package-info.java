/** The best allocation in hindsight. */
@NullMarked
package io.admatch.core.internal.optimum;

import org.jspecify.annotations.NullMarked;
