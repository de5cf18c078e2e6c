package io.admatch.core.internal.snapshot;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.engine.Engine;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import java.util.List;

/**
 * A saved instance: a summary of what is small and changes with most impressions, and a {@link
 * Journal} of the rest. Version 2 adds to the end of version 1's summary.
 */
public final class EngineFormat {
  private EngineFormat() {}

  public static void writeSummary(Engine engine, ByteWriter out) {
    Ledger ledger = engine.ledger();
    out.real(ledger.value)
        .flag(ledger.rosterChanged)
        .varLong(engine.state().optimum().heaviest().limit());
    engine.rule().write(out);
    out.real(ledger.exchangeValue).real(ledger.exchangeOnly).real(ledger.exchangeLost);
    for (Account account : ledger.accounts()) {
      if (account.matched > 0) {
        out.varLong(account.number + 1L).varLong(account.matched);
      }
    }
    out.varLong(0);
  }

  /** Fills an empty engine, and returns the journal that continues the pages. */
  public static Journal restore(
      Engine engine, int version, ByteReader summary, List<byte[]> pages) {
    Ledger ledger = engine.ledger();
    ledger.value = summary.real();
    ledger.rosterChanged = summary.flag();
    engine.state().optimum().heaviest().keepAtLeast(summary.varLong());
    engine.rule().read(summary);
    long entries = pages.stream().mapToLong(new JournalReader(engine.state())::apply).sum();
    if (version >= 2) {
      ledger.exchangeValue = summary.real();
      ledger.exchangeOnly = summary.real();
      ledger.exchangeLost = summary.real();
      for (int next = summary.varInt(); next > 0; next = summary.varInt()) {
        ledger.account(next - 1).matched = summary.varLong();
      }
    }
    Journal journal = new Journal(engine.state());
    journal.resume(pages.size(), entries);
    return journal;
  }
}
