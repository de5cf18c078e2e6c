/** What can be wrong with input, and the limits on it. */
@NullMarked
package io.admatch.formats.internal.faults;

import org.jspecify.annotations.NullMarked;
