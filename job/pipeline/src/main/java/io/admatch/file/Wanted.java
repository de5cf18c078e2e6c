package io.admatch.file;

import io.admatch.input.FieldPath;
import java.util.List;

/**
 * The fields that a reader looks for, which is how it finds a header below a title.
 *
 * @param required fields that the header must have
 * @param numeric fields whose values show the file's decimal mark
 */
record Wanted(List<FieldPath> required, List<FieldPath> numeric) {}
