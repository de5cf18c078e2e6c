package io.admatch.formats.internal.files;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Note;
import io.admatch.testing.Example;
import io.admatch.testing.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.Arguments;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Reads files with the options that a user would give. */
abstract class FileTest {
  static final String CLEAN = Example.text("impressions.csv");

  @TempDir Path folder;
  List<String> notes;

  Path write(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  List<Input> read(String text, String... options) throws IOException {
    return read(text.getBytes(UTF_8), options);
  }

  List<Input> read(byte[] bytes, String... options) throws IOException {
    return read(write("data", bytes), options);
  }

  List<Input> read(Path path, String... options) throws IOException {
    Flags parsed = parse(path, options);
    try (Recording recording = parsed.recording.open(parsed.input);
        Recording.Cursor cursor = recording.read()) {
      List<Input> inputs = Stream.generate(cursor::next).takeWhile(Objects::nonNull).toList();
      notes = recording.notes().stream().map(Note::toString).toList();
      return inputs;
    }
  }

  Map<String, List<Advertiser>> roster(byte[] bytes, String... options) throws IOException {
    Path file = write("ads.csv", bytes);
    RosterFile read = parse(file, options).input.readRoster(file);
    notes = read.notes().stream().map(Note::toString).toList();
    return read.segments();
  }

  /** The options that commands which read files have in common. */
  @Command
  static final class Flags {
    @Mixin RecordingOptions recording = new RecordingOptions();
    @Mixin InputOptions input = new InputOptions();
  }

  static Flags parse(Path path, String... options) {
    Flags flags = new Flags();
    new CommandLine(flags)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .parseArgs(
            Stream.concat(Stream.of("--impressions=" + path), Stream.of(options))
                .toArray(String[]::new));
    return flags;
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  /** The example in a user's own schema, in several blocks. */
  static byte[] container(String codec) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var writer = new DataFileWriter<>(new GenericDatumWriter<>())) {
      writer.setCodec(CodecFactory.fromString(codec)).setSyncInterval(100);
      writer.create(new Schema.Parser().parse(Wire.USER_SCHEMA), bytes, new byte[16]);
      for (Input.Impression impression : Example.impressions()) {
        writer.appendEncoded(ByteBuffer.wrap(Wire.userAvro(impression)));
      }
    }
    return bytes.toByteArray();
  }

  static String[] userFields() {
    return Wire.USER_FIELDS.entrySet().stream()
        .map(field -> "--field=" + field)
        .toArray(String[]::new);
  }

  /** The ways in which spreadsheets and scripts save one and the same table. */
  static Stream<Arguments> forms(String csv) throws IOException {
    String header = csv.lines().findFirst().orElseThrow();
    String shouting = header.toUpperCase(Locale.ROOT).replace('_', ' ');
    Map<String, String> texts = new LinkedHashMap<>();
    texts.put("clean", csv);
    texts.put("tabs", csv.replace(',', '\t'));
    texts.put("bars", csv.replace(',', '|'));
    texts.put("semicolons and decimal commas", csv.replace(',', ';').replace('.', ','));
    texts.put("Excel's sep line", "sep=;\n" + csv.replace(',', ';'));
    texts.put("aligned with spaces", csv.replace(",", "   ").indent(2));
    texts.put("padded", csv.replace(",", " ,\u00a0"));
    texts.put("all quoted", csv.replaceAll("[^,\n]+", "\"$0\""));
    texts.put("quoted decimal commas", csv.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\""));
    texts.put("CRLF", csv.replace("\n", "\r\n"));
    texts.put("CR", csv.replace('\n', '\r'));
    texts.put("no last line end", csv.strip());
    texts.put("byte-order mark", "\uFEFF" + csv);
    texts.put("header respelled", csv.replace(header, shouting));
    texts.put("headings wrapped", csv.replace(header, header.replaceAll("[^,]+", "\"$0\n\"")));
    texts.put("columns reordered", csv.replaceAll("(?m)^([^,]*),(.*)$", "$2,$1"));
    texts.put("extra columns", csv.replace("\n", ",\"a, \"\"b\"\"\nc\",\n"));
    texts.put("blank rows", "\n" + csv.replace("\n", "\n\n,,,\n"));
    texts.put("title", "Export, March 2026\n,,,\n" + csv);
    Map<String, byte[]> files = new LinkedHashMap<>();
    texts.forEach((name, text) -> files.put(name, text.getBytes(UTF_8)));
    files.put("UTF-16", csv.getBytes(StandardCharsets.UTF_16));
    files.put("Excel's Unicode text", ("\uFEFF" + texts.get("tabs")).getBytes(UTF_16LE));
    files.put("UTF-16 without a mark", csv.getBytes(UTF_16LE));
    files.put("gzip", gzip(csv.getBytes(UTF_8)));
    return files.entrySet().stream().map(f -> Arguments.of(Named.of(f.getKey(), f.getValue())));
  }

  /** Splits a test case's list of what a message must name, such as "column 3; '8%'". */
  static String[] parts(String list) {
    return list.split("; ", -1);
  }
}
