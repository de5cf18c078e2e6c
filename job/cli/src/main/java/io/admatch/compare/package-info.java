/** All policies over one recording. */
@NullMarked
package io.admatch.compare;

import org.jspecify.annotations.NullMarked;
