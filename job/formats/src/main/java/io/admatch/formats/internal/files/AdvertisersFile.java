package io.admatch.formats.internal.files;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.faults.BadRecordException;
import io.admatch.formats.internal.faults.Fault;
import io.admatch.formats.internal.faults.UnusableInputException;
import io.admatch.formats.internal.mapping.ContractMapper;
import io.admatch.formats.internal.mapping.Mapping;
import io.admatch.formats.internal.readers.FileFormat;
import io.admatch.formats.internal.readers.RowReader;
import io.admatch.formats.internal.readers.Wanted;
import io.admatch.formats.internal.text.FieldPath;
import io.admatch.formats.internal.text.Texts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads a roster. Any fault in it stops the command, since a partial roster would misbill. */
public final class AdvertisersFile {
  private AdvertisersFile() {}

  /**
   * Returns the advertisers of each segment. The file always has a header.
   *
   * @param onNote is told what had to be assumed
   */
  public static Map<String, List<Advertiser>> read(
      Path path, FileFormat format, Consumer<String> onNote) {
    Map<String, List<Advertiser>> roster = new LinkedHashMap<>();
    Map<List<String>, Long> lines = new HashMap<>();
    Mapping mapping = format.mapping();
    FileFormat headed = new FileFormat(mapping, true, format.encoding());
    for (DataFile file : DataFile.resolve(path)) {
      try (file;
          RowReader reader = file.open(headed, wanted(mapping))) {
        ContractMapper mapper = new ContractMapper(mapping, reader.numbers());
        while (reader.advance()) {
          Contract contract = contractOf(file, reader, mapper);
          String id = contract.terms().id();
          Long earlier = lines.put(List.of(contract.segment(), id), reader.line());
          if (earlier != null) {
            String detail =
                "duplicate of line %d: advertiser %s in segment %s"
                    .formatted(earlier, Texts.quote(id), Texts.quote(contract.segment()));
            throw new UnusableInputException(
                file.describe(
                    reader,
                    new BadRecordException(
                        Fault.BAD_ADVERTISER, detail, mapping.path("advertiser"))));
          }
          roster.computeIfAbsent(contract.segment(), s -> new ArrayList<>()).add(contract.terms());
        }
        reader.encodingNote().ifPresent(note -> onNote.accept(file.name() + ": " + note));
      } catch (IOException e) {
        throw UnusableInputException.about(file.name(), e);
      }
    }
    if (roster.isEmpty()) {
      throw new UnusableInputException(path + ": there are no advertisers in it");
    }
    return roster;
  }

  private static Contract contractOf(DataFile file, RowReader reader, ContractMapper mapper) {
    try {
      return mapper.map(reader.row());
    } catch (BadRecordException e) {
      throw new UnusableInputException(file.describe(reader, e));
    }
  }

  private static Wanted wanted(Mapping mapping) {
    List<FieldPath> required = new ArrayList<>();
    if (mapping.segment() == null) {
      required.add(new FieldPath("segment"));
    }
    for (String field : Mapping.ADVERTISER_FIELDS) {
      if (field.equals("advertiser")
          || field.equals("valuePerClick")
          || mapping.isRemapped(field)) {
        required.add(mapping.path(field));
      }
    }
    return new Wanted(required, List.of(mapping.path("valuePerClick")));
  }
}
