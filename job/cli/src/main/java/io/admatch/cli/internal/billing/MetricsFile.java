package io.admatch.cli.internal.billing;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.formats.internal.files.RowFiles;
import io.admatch.formats.internal.values.BadRecordException;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads the metrics that {@code record} or {@code replay} wrote as JSON Lines. A line may be of any
 * length.
 */
final class MetricsFile {
  private MetricsFile() {}

  /** Takes a file that may be compressed, or {@code -} for standard input. */
  static void read(Path file, MetricsDecoder decoder, MetricsReader.Sink sink) throws IOException {
    ObjectMapper json = new ObjectMapper();
    // Given a parser, Jackson reads nothing before it is asked for a record.
    try (InputStream in = open(file);
        MappingIterator<Object> records =
            json.readerFor(Object.class).readValues(json.createParser(in))) {
      for (Object decoded = next(records, file); decoded != null; decoded = next(records, file)) {
        try {
          sink.add(decoder.decode(decoded));
        } catch (BadRecordException e) {
          throw fault(file, records, e.getMessage());
        }
      }
    }
  }

  private static InputStream open(Path file) {
    try {
      return RowFiles.unpacked(
          file.toString().equals("-") ? System.in : Files.newInputStream(file));
    } catch (IOException e) {
      throw UnusableInputException.about(file, e);
    }
  }

  private static @Nullable Object next(MappingIterator<Object> records, Path file) {
    try {
      return records.hasNextValue() ? requireNonNullElse(records.nextValue(), "") : null;
    } catch (IOException e) {
      throw fault(file, records, "cut short, or not JSON Lines: " + Texts.firstLine(e));
    }
  }

  private static UnusableInputException fault(
      Path file, MappingIterator<Object> records, String what) {
    return new UnusableInputException(
        file + ", line " + records.getCurrentLocation().getLineNr() + ": " + what);
  }
}
