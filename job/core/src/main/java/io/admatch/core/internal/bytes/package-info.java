/** The primitives of the saved-state format. */
@NullMarked
package io.admatch.core.internal.bytes;

import org.jspecify.annotations.NullMarked;
