/** What traffic is still to come, and the adaptive policy's advice. */
@NullMarked
package io.admatch.core.internal.forecast;

import org.jspecify.annotations.NullMarked;
