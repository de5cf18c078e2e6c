/** Shows how a roster was understood, and how much traffic there is for each order. */
@NullMarked
package io.admatch.cli.internal.check;

import org.jspecify.annotations.NullMarked;
