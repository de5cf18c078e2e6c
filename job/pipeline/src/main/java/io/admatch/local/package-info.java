/** The topology between files and callbacks, inside one process. Not public API. */
@NullMarked
package io.admatch.local;

import org.jspecify.annotations.NullMarked;
