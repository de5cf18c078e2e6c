/** The files that the commands write: events, the bill, the invoice and the HTML report. */
@NullMarked
package io.admatch.cli.internal.output;

import org.jspecify.annotations.NullMarked;
