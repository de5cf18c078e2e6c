/** Turns metrics records into the status of each order and into the invoice. */
@NullMarked
package io.admatch.cli.internal.billing;

import org.jspecify.annotations.NullMarked;
