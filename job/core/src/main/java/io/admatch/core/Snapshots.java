package io.admatch.core;

import java.util.List;

/**
 * Saves and restores allocators and histories. This is the Flink job's way in, not public API: its
 * methods may change in any release, though what it has written stays readable.
 */
public final class Snapshots {
  private static final int VERSION = 1;

  private Snapshots() {}

  /** What one save produced. */
  public static final class Save {
    /** Small, and replaces the summary saved before. */
    public final byte[] summary;

    /** Follow the pages saved before, unless {@link #replacesPages}. */
    public final List<byte[]> pages;

    public final boolean replacesPages;

    private Save(byte[] summary, List<byte[]> pages, boolean replacesPages) {
      this.summary = summary;
      this.pages = pages;
      this.replacesPages = replacesPages;
    }
  }

  /** Has a new allocator journal its changes as they come, so that its first save is no pause. */
  public static void expectSaves(Allocator allocator) {
    journalAllThatIsLive(allocator);
    allocator.journal.bound();
  }

  /** Returns what has changed since the last save. */
  public static Save save(Allocator allocator) {
    boolean rewrite = allocator.journal.isAbandoned();
    if (rewrite) {
      journalAllThatIsLive(allocator);
    }
    ByteWriter out = new ByteWriter().count(VERSION);
    out.count(allocator.instance.start()).count(allocator.instance.end());
    Strategy strategy = allocator.strategy;
    out.text(strategy.policy().name()).real(strategy.base()).count(strategy.seed());
    out.real(allocator.ledger.value).flag(allocator.ledger.rosterChanged);
    out.count(allocator.optimum.limit());
    allocator.rule.writeSummary(out);
    return new Save(out.take(), allocator.journal.drain(), rewrite);
  }

  /** Rebuilds an allocator from its latest summary and all its pages, in order. */
  public static Allocator restore(String segment, byte[] summary, List<byte[]> pages) {
    ByteReader in = new ByteReader(summary);
    in.expectVersion(VERSION, "segment " + segment);
    Instance instance = new Instance(segment, in.count(), in.count());
    Strategy strategy = new Strategy(Policy.valueOf(in.text()), in.real(), in.count());
    Allocator allocator = new Allocator(instance, strategy, new Forecast(instance, null));
    allocator.ledger.value = in.real();
    allocator.ledger.rosterChanged = in.flag();
    allocator.optimum.keepAtLeast(in.count());
    allocator.rule.readSummary(in);
    Journal.replay(pages, allocator);
    return allocator;
  }

  public static byte[] save(TrafficHistory history) {
    ByteWriter out = new ByteWriter().count(VERSION);
    history.write(out);
    return out.take();
  }

  public static TrafficHistory restoreHistory(byte[] saved) {
    ByteReader in = new ByteReader(saved);
    in.expectVersion(VERSION, "a traffic history");
    return TrafficHistory.read(in);
  }

  private static void journalAllThatIsLive(Allocator allocator) {
    Journal journal = allocator.journal;
    DoublingRule doubling = allocator.rule.machines();
    journal.restart();
    for (Account account : allocator.ledger.accounts()) {
      journal.account(account);
      Holdings held = account.holdings;
      for (int i = 0; i < held.size(); i++) {
        journal.holding(account.number, held.idAt(i), held.weightAt(i), held.serialAt(i));
      }
      journal.heldWeight(account);
      if (doubling != null) {
        Machines machines = doubling.machinesOf(account);
        for (int slot = 0; slot < machines.inUse(); slot++) {
          journal.interval(account.number, slot, machines.upperEnd(slot));
        }
      }
    }
    allocator.optimum.forEachWeight(journal::weight);
  }

  static long liveEntries(Allocator allocator) {
    DoublingRule doubling = allocator.rule.machines();
    long entries = allocator.optimum.size();
    for (Account account : allocator.ledger.accounts()) {
      entries += 2 + account.holdings.size();
      entries += doubling == null ? 0 : doubling.machinesOf(account).inUse();
    }
    return entries;
  }
}
