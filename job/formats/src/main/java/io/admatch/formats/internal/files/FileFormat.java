package io.admatch.formats.internal.files;

import io.admatch.formats.internal.mapping.Mapping;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's layout.
 *
 * @param encoding null to detect it
 * @param sheets those of a workbook that are to be read; empty to find the one
 */
public record FileFormat(
    Mapping mapping, boolean header, @Nullable Charset encoding, List<String> sheets) {
  public FileFormat with(Mapping other) {
    return new FileFormat(other, header, encoding, sheets);
  }
}
