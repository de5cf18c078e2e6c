package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import io.admatch.core.internal.util.ByteReader;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Saves one open period incrementally, and restores it. The saved form is a small {@link
 * HeaderFormat header}, which each save replaces, and the pages of a {@link Journal}, to which each
 * save appends.
 */
public final class SavedPeriod {
  /** The format of saved state that this release writes. It reads all earlier ones. */
  public static final int FORMAT = HeaderFormat.VERSION;

  /** What one save produced. */
  public static final class Changes {
    public final byte[] header;

    /**
     * The number of the first new page. Pages saved earlier with this or a higher number are void.
     */
    public final int firstPage;

    public final List<byte[]> pages;

    private Changes(byte[] header, int firstPage, List<byte[]> pages) {
      this.header = header;
      this.firstPage = firstPage;
      this.pages = pages;
    }
  }

  private final OpenPeriod period;
  private final Journal journal;
  private int pages;
  private long savedChanges;

  /** Wraps a period of which nothing has been saved yet. */
  public SavedPeriod(OpenPeriod period) {
    this(period, 0, -1);
  }

  SavedPeriod(OpenPeriod period, int pages, long savedChanges) {
    this.period = period;
    this.journal = new Journal(period.engine().state());
    this.pages = pages;
    this.savedChanges = savedChanges;
  }

  /** Rebuilds a period that any release saved, from its latest header and its pages by number. */
  public static SavedPeriod restore(Segment owner, byte[] header, IntFunction<byte[]> pages) {
    return ByteReader.read(
        header,
        HeaderFormat.VERSION,
        "segment " + owner.name(),
        in -> HeaderFormat.read(in, owner, pages));
  }

  /** Starts to record changes as they come, so that the first save need not write all at once. */
  public void startJournal() {
    journal.rewriteIfAbandoned();
  }

  /** Returns what has changed since the last save, or null if nothing has. */
  public @Nullable Changes save() {
    if (savedChanges == period.changes()) {
      return null;
    }
    savedChanges = period.changes();
    int firstPage = journal.rewriteIfAbandoned() ? 0 : pages;
    List<byte[]> added = journal.drain();
    pages = firstPage + added.size();
    return new Changes(HeaderFormat.write(period, pages), firstPage, added);
  }

  public OpenPeriod period() {
    return period;
  }

  /** How many pages have been saved. */
  public int pages() {
    return pages;
  }

  Journal journal() {
    return journal;
  }
}
