/** What a policy asks of an adviser, and the models of traffic that advisers share. */
@NullMarked
package io.admatch.core.internal.advice;

import org.jspecify.annotations.NullMarked;
