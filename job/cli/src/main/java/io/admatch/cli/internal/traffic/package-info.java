/** Generated traffic. */
@NullMarked
package io.admatch.cli.internal.traffic;

import org.jspecify.annotations.NullMarked;
