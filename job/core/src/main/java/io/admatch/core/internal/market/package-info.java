/**
 * Takes an impression through its segment and period to a decision, and closes windows and periods
 * as time passes. Start at {@link io.admatch.core.internal.market.Market}.
 */
@NullMarked
package io.admatch.core.internal.market;

import org.jspecify.annotations.NullMarked;
