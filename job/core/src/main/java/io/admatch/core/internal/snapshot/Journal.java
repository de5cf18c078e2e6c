package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.util.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The changes to an instance since it was last saved, as pages of entries that a {@link
 * JournalWriter} produces. A save appends these pages to those saved before, so its cost follows
 * the traffic and not the number of slots.
 *
 * <p>Later entries supersede earlier ones, and an entry that is not superseded is <em>live</em>.
 * When a third of the entries would be superseded, the journal is <em>abandoned</em>: it records
 * nothing more, and the next save writes the live state afresh. That costs amortized O(1) for each
 * entry, and bounds memory however rare saves are. A new journal starts out abandoned.
 */
final class Journal {
  private static final int PAGE_BYTES = 16_000;

  /** A page's overhead in a state backend, in entries, so that tiny pages get merged too. */
  private static final int PAGE_COST = 4;

  private final JournalWriter writer;
  private final List<byte[]> pages = new ArrayList<>();
  private @Nullable ByteWriter page;
  private long entries;
  private long entryLimit;

  /** Creates a journal that listens to the changes of an instance. */
  Journal(InstanceState state) {
    writer = new JournalWriter(state, this);
  }

  /** Continues the journal after a restore has replayed its saved pages. */
  void resume(int savedPages, long savedEntries) {
    page = new ByteWriter();
    entries = savedEntries + (long) savedPages * PAGE_COST;
    updateEntryLimit();
  }

  void abandon() {
    page = null;
    pages.clear();
  }

  /** If the journal is abandoned, writes the live state as its only pages and returns true. */
  boolean rewriteIfAbandoned() {
    if (page != null) {
      return false;
    }

    page = new ByteWriter();
    entries = 0;
    entryLimit = Long.MAX_VALUE;
    writer.writeAllThatIsLive();
    updateEntryLimit();
    return true;
  }

  /**
   * Sets the number of entries at which the journal is abandoned, from a count of the live ones.
   */
  private void updateEntryLimit() {
    long live = writer.countLive();
    entryLimit = live + live / 2 + 16 * PAGE_COST;
  }

  /** Returns the pages that were written since the last call, and forgets them. */
  List<byte[]> drain() {
    if (page != null && page.size() > 0) {
      finishPage(page);
      // A quiet segment should not keep a busy moment's buffer.
      page = new ByteWriter();
    }
    List<byte[]> drained = List.copyOf(pages);
    pages.clear();
    updateEntryLimit();
    return drained;
  }

  /** Counts extra entries for a large change, which brings the next rewrite nearer. */
  void charge(int extraEntries) {
    entries += extraEntries;
  }

  /** Starts an entry, and returns where its fields go, or null if the journal is abandoned. */
  @Nullable ByteWriter begin(long head) {
    if (page != null && ++entries > entryLimit) {
      // While a period fills up, new entries supersede nothing, so count the live ones again before
      // giving up. The margin of a sixteenth keeps such recounts rare.
      updateEntryLimit();
      if (entries + entries / 16 > entryLimit) {
        abandon();
      }
    }
    if (page == null) {
      return null;
    }
    if (page.size() >= PAGE_BYTES) {
      finishPage(page);
    }
    return page.varLong(head);
  }

  private void finishPage(ByteWriter full) {
    pages.add(full.take());
    entries += PAGE_COST;
  }
}
