/** The self-contained HTML report. */
@NullMarked
package io.admatch.report;

import org.jspecify.annotations.NullMarked;
