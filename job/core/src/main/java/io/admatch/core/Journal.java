package io.admatch.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The changes to an allocator since it was last saved, as pages of entries. Saving appends these to
 * the pages saved before, so its cost follows the traffic and not the number of slots.
 *
 * <p>Later entries supersede earlier ones. When the superseded would be a third of the whole, the
 * journal is abandoned, and the next save writes only what is live. That costs O(1) an entry over
 * time, and bounds memory however rare saves are. A new journal starts out abandoned.
 */
final class Journal {
  // Entry tags. Saved state depends on these numbers.
  private static final int ACCOUNT = 0;
  private static final int HOLDING = 1;
  private static final int INTERVAL = 2;
  private static final int WEIGHT = 3;
  private static final int HELD_WEIGHT = 4;
  private static final int TAG_BITS = 3;

  private static final int PAGE_BYTES = 16_000;

  /** A page's overhead in a state backend, in entries, so that tiny pages get merged too. */
  private static final int PAGE_COST = 4;

  private final List<byte[]> pages = new ArrayList<>();
  private @Nullable ByteWriter page;
  private long entries;
  private long entryLimit;
  private final LongSupplier liveEntries;

  Journal(LongSupplier liveEntries) {
    this.liveEntries = liveEntries;
  }

  boolean isAbandoned() {
    return page == null;
  }

  void abandon() {
    page = null;
    pages.clear();
  }

  /** Starts a journal that has no earlier pages. */
  void restart() {
    page = new ByteWriter();
    entries = 0;
    entryLimit = Long.MAX_VALUE;
  }

  /** From now on, abandons the journal when too much of it is superseded. */
  void bound() {
    long live = liveEntries.getAsLong();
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

  void account(Account account) {
    ByteWriter out = begin(ACCOUNT, account.number);
    if (out != null) {
      out.text(account.id).real(account.valuePerClick).count(account.capacity);
      out.count(account.from).count(account.until);
    }
  }

  void holding(int account, byte[] id, double weight, long serial) {
    ByteWriter out = begin(HOLDING, account);
    if (out != null) {
      out.bytes(id).real(weight).count(serial);
    }
  }

  void interval(int account, int slot, double upperEnd) {
    ByteWriter out = begin(INTERVAL, account);
    if (out != null) {
      out.count(slot).real(upperEnd);
    }
  }

  void weight(double weight) {
    ByteWriter out = begin(WEIGHT, 0);
    if (out != null) {
      out.real(weight);
    }
  }

  /** Adding up the holdings in another order would round differently. */
  void heldWeight(Account account) {
    ByteWriter out = begin(HELD_WEIGHT, account.number);
    if (out != null) {
      out.real(account.heldWeight);
    }
  }

  private @Nullable ByteWriter begin(int tag, int account) {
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
    return page.count((long) account << TAG_BITS | tag);
  }

  private void finishPage(ByteWriter full) {
    pages.add(full.take());
    entries += PAGE_COST;
  }

  /** Applies saved pages, in order, to an empty allocator, whose journal then continues them. */
  static void replay(List<byte[]> saved, Allocator target) {
    long replayed = 0;
    for (byte[] savedPage : saved) {
      replayed += PAGE_COST;
      for (ByteReader in = new ByteReader(savedPage); in.hasMore(); replayed++) {
        long head = in.count();
        apply((int) head & ((1 << TAG_BITS) - 1), (int) (head >> TAG_BITS), in, target);
      }
    }
    target.journal.restart();
    target.journal.entries = replayed;
    target.journal.bound();
  }

  private static void apply(int tag, int number, ByteReader in, Allocator target) {
    Ledger ledger = target.ledger;
    switch (tag) {
      case ACCOUNT -> {
        String id = in.text();
        double valuePerClick = in.real();
        int capacity = in.smallCount();
        Account account =
            number < ledger.accounts().size()
                ? ledger.account(number)
                : ledger.open(id, valuePerClick, capacity);
        account.from = in.count();
        account.until = in.count();
      }
      case HOLDING -> ledger.account(number).hold(in.bytes(), in.real(), in.count());
      case INTERVAL ->
          requireNonNull(target.rule.machines())
              .machinesOf(ledger.account(number))
              .move(in.smallCount(), in.real());
      case WEIGHT -> target.optimum.observe(in.real());
      case HELD_WEIGHT -> ledger.account(number).heldWeight = in.real();
      default -> throw new IllegalStateException("unknown journal entry " + tag);
    }
  }
}
