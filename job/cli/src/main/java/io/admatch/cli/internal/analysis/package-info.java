/**
 * What the commands work out about a roster and its traffic: the summary of a run, the comparison
 * of policies, the check of a roster and the bounds of the paper. The generators of demonstration
 * traffic are here too.
 */
@NullMarked
package io.admatch.cli.internal.analysis;

import org.jspecify.annotations.NullMarked;
