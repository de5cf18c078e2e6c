/** Numbers that look random, and are the same on every run. */
@NullMarked
package io.admatch.core.internal.random;

import org.jspecify.annotations.NullMarked;
