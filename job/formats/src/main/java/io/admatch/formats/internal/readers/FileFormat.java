package io.admatch.formats.internal.readers;

import io.admatch.formats.internal.mapping.Mapping;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's layout.
 *
 * @param encoding null to detect it
 */
public record FileFormat(Mapping mapping, boolean header, @Nullable Charset encoding) {
  public FileFormat with(Mapping other) {
    return new FileFormat(other, header, encoding);
  }
}
