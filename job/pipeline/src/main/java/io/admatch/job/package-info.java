/** The cluster jar's entry point. Public API. */
@NullMarked
package io.admatch.job;

import org.jspecify.annotations.NullMarked;
