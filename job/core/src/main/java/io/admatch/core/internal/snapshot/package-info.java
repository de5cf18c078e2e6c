/** The format in which an instance is saved. */
@NullMarked
package io.admatch.core.internal.snapshot;

import org.jspecify.annotations.NullMarked;
