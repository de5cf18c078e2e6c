/** The policies, one rule a file, and their guard. */
@NullMarked
package io.admatch.core.internal.policy;

import org.jspecify.annotations.NullMarked;
