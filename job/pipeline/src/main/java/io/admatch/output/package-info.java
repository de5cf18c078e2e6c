/** Writes events as JSON and Avro. Not public API. */
@NullMarked
package io.admatch.output;

import org.jspecify.annotations.NullMarked;
