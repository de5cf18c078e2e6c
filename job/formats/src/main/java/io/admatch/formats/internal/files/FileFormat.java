package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings for reading a file.
 *
 * @param header whether a table has a header row
 * @param encoding the text's encoding, or null to detect it
 * @param sheets the sheets to read from a workbook, or an empty list to find the one that fits
 */
public record FileFormat(
    Mapping mapping, boolean header, @Nullable Charset encoding, List<String> sheets) {
  public FileFormat with(Mapping other) {
    return new FileFormat(other, header, encoding, sheets);
  }
}
