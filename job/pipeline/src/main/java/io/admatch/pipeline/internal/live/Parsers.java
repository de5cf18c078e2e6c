package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import org.apache.flink.util.TimeUtils;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** Builds option parsers that agree on durations, case and settings files. */
public final class Parsers {
  private Parsers() {}

  public static CommandLine of(Object command) {
    return new CommandLine(command)
        .registerConverter(Duration.class, Parsers::duration)
        .registerConverter(LocalDate.class, Parsers::day)
        .setCaseInsensitiveEnumValuesAllowed(true)
        // A path such as @record is a value, not a file of arguments.
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100);
  }

  /** Fills a command's fields from arguments and from the settings file they name. */
  public static <T> T parse(T command, String... arguments) {
    CommandLine parser = of(command);
    try {
      parser.parseArgs(SettingsFile.expand(parser, arguments));
    } catch (ParameterException e) {
      throw new UnusableInputException(Texts.firstLine(e));
    }
    return command;
  }

  private static Duration duration(String text) {
    try {
      // Flink takes a bare number for milliseconds, which nobody means by --period 1.
      if (!text.matches("\\s*0*[1-9]\\d*\\s*")) {
        Duration duration = TimeUtils.parseDuration(text);
        if (duration.compareTo(Duration.ofDays(3660)) <= 0) {
          return duration;
        }
      }
    } catch (IllegalArgumentException e) {
      throw notADuration(text);
    }
    throw notADuration(text);
  }

  private static TypeConversionException notADuration(String text) {
    return new TypeConversionException(
        Texts.quote(text) + " is not a duration such as 500ms, 30s, 5m, 1h or 1d");
  }

  /** Reads a file in Java's properties format, as UTF-8. */
  static Map<String, String> properties(Path file) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(Files.readString(file).replaceFirst("^\uFEFF", "")));
    } catch (IOException e) {
      throw UnusableInputException.about(file, e);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(file + ": a backslash must be written twice");
    }
    Map<String, String> values = new TreeMap<>();
    properties.forEach((name, value) -> values.put(name.toString(), value.toString()));
    return values;
  }

  private static LocalDate day(String text) {
    try {
      return LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw new CommandLine.TypeConversionException(
          Texts.quote(text) + " is not a day such as 2026-03-16");
    }
  }
}
