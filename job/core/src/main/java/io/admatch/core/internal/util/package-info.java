/**
 * Tools that know nothing of ads: the primitives of the saved-state format, arithmetic that gives
 * the same digits on every JVM, and a sorted collection of weights.
 */
@NullMarked
package io.admatch.core.internal.util;

import org.jspecify.annotations.NullMarked;
