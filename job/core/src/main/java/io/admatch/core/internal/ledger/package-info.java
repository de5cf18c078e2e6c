/** Who holds what, and who may have more. All policies share it. */
@NullMarked
package io.admatch.core.internal.ledger;

import org.jspecify.annotations.NullMarked;
