/** Arithmetic that gives the same digits on every run and every JVM. */
@NullMarked
package io.admatch.core.internal.numbers;

import org.jspecify.annotations.NullMarked;
