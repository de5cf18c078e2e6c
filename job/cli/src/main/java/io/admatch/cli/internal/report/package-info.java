/** The HTML report. */
@NullMarked
package io.admatch.cli.internal.report;

import org.jspecify.annotations.NullMarked;
