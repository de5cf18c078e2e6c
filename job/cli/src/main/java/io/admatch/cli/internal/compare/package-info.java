/** Every policy over one recording. */
@NullMarked
package io.admatch.cli.internal.compare;

import org.jspecify.annotations.NullMarked;
