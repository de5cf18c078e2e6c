package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.util.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The changes to an instance since it was last saved, as pages of {@link JournalWriter}. Saving
 * appends these to the pages saved before, so its cost follows the traffic and not the number of
 * slots.
 *
 * <p>Later entries supersede earlier ones. When the superseded would be a third of the whole, the
 * journal is abandoned, and the next save writes only what is live. That costs O(1) an entry over
 * time, and bounds memory however rare saves are. A new journal starts out abandoned.
 */
final class Journal {
  private static final int PAGE_BYTES = 16_000;

  /** A page's overhead in a state backend, in entries, so that tiny pages get merged too. */
  private static final int PAGE_COST = 4;

  private final JournalWriter source;
  private final List<byte[]> pages = new ArrayList<>();
  private @Nullable ByteWriter page;
  private long entries;
  private long entryLimit;

  /** Starts to listen to an instance. */
  Journal(InstanceState state) {
    source = new JournalWriter(state, this);
  }

  /** Goes on after pages that have been replayed. */
  void resume(int savedPages, long savedEntries) {
    page = new ByteWriter();
    entries = savedEntries + (long) savedPages * PAGE_COST;
    bound();
  }

  void abandon() {
    page = null;
    pages.clear();
  }

  /** Returns whether the journal has started again, from what is live and with no earlier pages. */
  boolean rewriteIfAbandoned() {
    if (page != null) {
      return false;
    }

    page = new ByteWriter();
    entries = 0;
    entryLimit = Long.MAX_VALUE;
    source.writeAllThatIsLive();
    bound();
    return true;
  }

  /** From now on, abandons the journal when too much of it is superseded. */
  private void bound() {
    long live = source.countLive();
    entryLimit = live + live / 2 + 16 * PAGE_COST;
  }

  /** Hands over the new pages. */
  List<byte[]> drain() {
    if (page != null && page.size() > 0) {
      finishPage(page);
      // A quiet segment should not keep a busy moment's buffer.
      page = new ByteWriter();
    }
    List<byte[]> drained = List.copyOf(pages);
    pages.clear();
    bound();
    return drained;
  }

  /** Brings the next rewrite nearer by so many entries. */
  void charge(int extraEntries) {
    entries += extraEntries;
  }

  /** Starts an entry, and returns where its fields go, or null if the journal is abandoned. */
  @Nullable ByteWriter begin(long head) {
    if (page != null && ++entries > entryLimit) {
      // While a period fills up, new entries supersede nothing. The margin keeps recounts rare.
      bound();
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
