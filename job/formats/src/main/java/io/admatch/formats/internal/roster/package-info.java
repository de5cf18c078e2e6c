/** What a row of an order sheet means: its columns, rate, goal, dates, targeting and status. */
@NullMarked
package io.admatch.formats.internal.roster;

import org.jspecify.annotations.NullMarked;
