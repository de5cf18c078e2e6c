/** Required tags, and how an impression finds the advertisers whose tags it has. */
@NullMarked
package io.admatch.core.internal.targeting;

import org.jspecify.annotations.NullMarked;
