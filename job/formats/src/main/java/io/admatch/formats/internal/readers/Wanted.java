package io.admatch.formats.internal.readers;

import io.admatch.formats.internal.text.FieldPath;
import java.util.List;

/**
 * The fields that a reader looks for.
 *
 * @param telling those by which a header is told from a title, and a sheet from another
 * @param numeric those whose values show the file's decimal mark
 * @param read all that may be read, so that a columnar file can skip the rest; empty for all
 */
public record Wanted(List<FieldPath> telling, List<FieldPath> numeric, List<FieldPath> read) {}
