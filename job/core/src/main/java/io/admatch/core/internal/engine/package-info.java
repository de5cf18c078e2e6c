/** One segment in one period: takes each impression past the rule and into the ledger. */
@NullMarked
package io.admatch.core.internal.engine;

import org.jspecify.annotations.NullMarked;
