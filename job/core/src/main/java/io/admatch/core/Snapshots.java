package io.admatch.core;

import io.admatch.core.internal.advice.TrafficCurve;
import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.FlightBook;
import io.admatch.core.internal.snapshot.EngineFormat;
import io.admatch.core.internal.snapshot.FlightFormat;
import io.admatch.core.internal.snapshot.Journal;
import java.util.List;

/**
 * Saves and restores allocators and what outlives them. This is the way in for admatch's other
 * modules, not public API: its methods may change in any release, though what it has written stays
 * readable.
 */
public final class Snapshots {
  private static final int ALLOCATOR_VERSION = 3;
  private static final int HISTORY_VERSION = 1;
  private static final int FLIGHTS_VERSION = 1;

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
    journalOf(allocator).rewriteIfAbandoned();
  }

  private static Journal journalOf(Allocator allocator) {
    if (allocator.journal == null) {
      allocator.journal = new Journal(allocator.engine.state());
    }
    return allocator.journal;
  }

  /** Returns what has changed since the last save. */
  public static Save save(Allocator allocator) {
    Journal journal = journalOf(allocator);
    boolean rewritten = journal.rewriteIfAbandoned();
    ByteWriter out = new ByteWriter().varLong(ALLOCATOR_VERSION);
    out.varLong(allocator.instance().start()).varLong(allocator.instance().end());
    Strategy strategy = allocator.strategy();
    out.text(strategy.policy().name()).real(strategy.base()).varLong(strategy.seed());
    EngineFormat.writeSummary(allocator.engine, out);
    return new Save(out.take(), journal.drain(), rewritten);
  }

  /** Rebuilds an allocator from its latest summary and all its pages, in order. */
  public static Allocator restore(
      String segment, byte[] summary, List<byte[]> pages, Flights flights) {
    ByteReader in = new ByteReader(summary);
    int version = in.version(ALLOCATOR_VERSION, "segment " + segment);
    Instance instance = new Instance(segment, in.varLong(), in.varLong());
    Strategy strategy = new Strategy(Policy.valueOf(in.text()), in.real(), in.varLong());
    Allocator allocator = new Allocator(instance, strategy, strategy.policy().kind, null, flights);
    allocator.journal = EngineFormat.restore(allocator.engine, version, in, pages);
    return allocator;
  }

  public static byte[] save(TrafficHistory history) {
    ByteWriter out = new ByteWriter().varLong(HISTORY_VERSION);
    history.curve.write(out);
    return out.take();
  }

  public static TrafficHistory restoreHistory(byte[] saved) {
    ByteReader in = new ByteReader(saved);
    in.version(HISTORY_VERSION, "a traffic history");
    return new TrafficHistory(TrafficCurve.read(in));
  }

  public static byte[] save(Flights flights) {
    ByteWriter out = new ByteWriter().varLong(FLIGHTS_VERSION);
    FlightFormat.write(flights.book, out);
    return out.take();
  }

  public static void restoreFlights(byte[] saved, Flights into) {
    ByteReader in = new ByteReader(saved);
    in.version(FLIGHTS_VERSION, "a flight's count");
    FlightFormat.read(in, into.book);
  }

  /**
   * Spares a new allocator the optimum, for a caller that has it from another. It then cannot be
   * saved.
   */
  public static void omitOptimum(Allocator allocator) {
    allocator.engine.state().optimum().omit();
  }

  /** The counts themselves, for whoever must let them expire. */
  public static FlightBook countsOf(Flights flights) {
    return flights.book;
  }
}
