package io.admatch.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.admatch.formats.internal.events.Input;
import io.admatch.schema.Decision;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Twelve impressions, and the decisions that doubling makes on them with seed 1. */
public final class Example {
  private Example() {}

  public static String text(String name) {
    try (InputStream in = Example.class.getResourceAsStream("/example/" + name)) {
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Path copy(String name, Path folder) throws IOException {
    return Files.writeString(folder.resolve(name), text(name));
  }

  public static List<Input.Impression> impressions() {
    return text("impressions.csv")
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(c -> new Input.Impression(c[0], c[1], Long.parseLong(c[2]), Double.parseDouble(c[3])))
        .toList();
  }

  public static List<String> expectedDecisions() {
    return text("expected-decisions.csv").lines().skip(1).toList();
  }

  /** A decision as the file of expected ones has it. */
  public static String row(Decision decision) {
    String advertiser = requireNonNullElse(decision.getAdvertiser(), "");
    return decision.getType() + "," + decision.getImpressionId() + "," + advertiser;
  }
}
