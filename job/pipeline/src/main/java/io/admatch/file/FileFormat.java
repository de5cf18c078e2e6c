package io.admatch.file;

import io.admatch.input.Mapping;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's layout.
 *
 * @param encoding null to detect it
 */
public record FileFormat(Mapping mapping, boolean header, @Nullable Charset encoding) {}
