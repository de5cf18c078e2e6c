package io.admatch.formats.internal.files;

import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.values.Note;
import io.admatch.formats.internal.values.Texts;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Notices impressions that have the id of an earlier one in their segment. It keeps one hash for
 * each place of a fixed table, so it finds nearly all repeats that are close together, and a share
 * of the others.
 */
final class RepeatedIds {
  private static final int PLACES = 1 << 18;

  private final long[] hashes = new long[PLACES];
  private long repeats;
  private @Nullable String first;

  void add(Input.Impression impression) {
    // A string's own hash of 32 bits would make different ids look the same.
    long hash = 0xcbf29ce484222325L ^ impression.segment().hashCode();
    String id = impression.id();
    for (int i = 0; i < id.length(); i++) {
      hash = (Long.rotateLeft(hash, 29) ^ id.charAt(i)) * 0x100000001b3L;
    }
    int place = (int) ((hash * 0x9E3779B97F4A7C15L) >>> 40) & (PLACES - 1);
    if (hashes[place] == hash) {
      repeats++;
      first = first == null ? id : first;
    }
    hashes[place] = hash;
  }

  Optional<Note> warning() {
    return Optional.ofNullable(first)
        .map(
            id ->
                Note.warning(
                    "Impressions repeat the id of an earlier one, and each is billed. There are at least %d of them, and the first is %s. If those rows are retries, or other events such as clicks, add --deduplicate 1h or leave them out."
                        .formatted(repeats, Texts.quote(id))));
  }
}
