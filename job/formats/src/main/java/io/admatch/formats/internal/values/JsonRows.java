package io.admatch.formats.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes one JSON object into a row, within the limit on nesting. */
public final class JsonRows {
  private static final ObjectReader READER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
                  // A shared table of names would keep those of hostile records alive.
                  .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          // With NaN allowed, a NaN weight is rejected as a bad weight and not as bad JSON, and a
          // NaN in an unused field does no harm.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build()
          .readerFor(Object.class);

  private JsonRows() {}

  public static TreeRow decode(byte[] json) throws BadRecordException {
    String text = new String(json, UTF_8);
    return decode(text.startsWith("\uFEFF") ? text.substring(1) : text);
  }

  /**
   * Parses JSON in a table's cell, also with Python's single quotes. Returns null if the text is
   * not JSON.
   */
  public static @Nullable Object inCell(String text) {
    try {
      return READER.with(JsonReadFeature.ALLOW_SINGLE_QUOTES).readValue(text);
    } catch (JsonProcessingException plainText) {
      return null;
    }
  }

  public static TreeRow decode(String json) throws BadRecordException {
    try {
      if (READER.readValue(json) instanceof Map<?, ?> object) {
        return ConnectTypes.unwrap(object);
      }
      throw new BadRecordException(RejectionReason.UNDECODABLE, "not a JSON object");
    } catch (StreamConstraintsException e) {
      throw new BadRecordException(
          RejectionReason.TOO_LARGE,
          "JSON over a limit: " + Texts.firstLine(e).replaceAll(", from `.*`", ""));
    } catch (JsonProcessingException e) {
      throw new BadRecordException(
          RejectionReason.UNDECODABLE, "not valid JSON: " + Texts.firstLine(e));
    }
  }
}
