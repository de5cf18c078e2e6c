/** The options that the commands and the cluster jar share. Not public API. */
@NullMarked
package io.admatch.options;

import org.jspecify.annotations.NullMarked;
