/**
 * Turns a row with the user's field names into a valid impression or order, whether the row came
 * from a file or from a topic.
 */
@NullMarked
package io.admatch.formats.internal.mapping;

import org.jspecify.annotations.NullMarked;
