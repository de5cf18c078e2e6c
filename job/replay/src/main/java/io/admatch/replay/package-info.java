/** Replaying a recording from users' tests. Public API. */
@NullMarked
package io.admatch.replay;

import org.jspecify.annotations.NullMarked;
