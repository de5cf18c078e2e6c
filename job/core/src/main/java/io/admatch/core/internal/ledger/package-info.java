/**
 * The orders of one period, the impressions that each order holds, and the matching of an
 * impression to the orders that may have it. All policies share the ledger.
 */
@NullMarked
package io.admatch.core.internal.ledger;

import org.jspecify.annotations.NullMarked;
