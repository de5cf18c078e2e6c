/**
 * The policies that choose an order for an impression, each a {@link
 * io.admatch.core.internal.policy.Rule}. The rule of the paper is {@link
 * io.admatch.core.internal.policy.DoublingRule}, with its machines, offsets and intervals. The
 * forecast of {@code adaptive} and the plan of {@code planned} are here too.
 */
@NullMarked
package io.admatch.core.internal.policy;

import org.jspecify.annotations.NullMarked;
