package io.admatch.formats.internal.readers;

import io.admatch.formats.internal.text.FieldPath;
import java.util.List;

/**
 * The fields that a reader looks for, which is how it finds a header below a title.
 *
 * @param required fields that the header must have
 * @param numeric fields whose values show the file's decimal mark
 */
public record Wanted(List<FieldPath> required, List<FieldPath> numeric) {}
