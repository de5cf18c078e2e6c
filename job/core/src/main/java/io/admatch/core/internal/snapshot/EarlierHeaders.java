package io.admatch.core.internal.snapshot;

import io.admatch.core.Instance;
import io.admatch.core.Policy;
import io.admatch.core.Strategy;
import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.engine.Engine;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import java.util.function.IntFunction;

final class EarlierHeaders {
  private EarlierHeaders() {}

  static SavedPeriod read(ByteReader in, Segment owner, IntFunction<byte[]> pages) {
    int pageCount = in.fixedInt();
    // The summary's length, and the same version again.
    in.fixedInt();
    in.varInt();
    OpenPeriod period = owner.add(readEngine(in, owner, pageCount, pages, new long[1]));
    period.read(in);
    return new SavedPeriod(period, pageCount, period.changes());
  }

  static Engine readEngine(
      ByteReader in, Segment owner, int pageCount, IntFunction<byte[]> pages, long[] entries) {
    Instance instance = new Instance(owner.name(), in.varLong(), in.varLong());
    Strategy strategy = new Strategy(Policy.valueOf(in.text()), in.real(), in.varLong());
    Engine engine = new Engine(instance, strategy, null, owner.flights());
    Ledger ledger = engine.ledger();
    ledger.value = in.real();
    ledger.rosterChanged = in.flag();
    engine.state().optimum().heaviest().keepAtLeast(in.varLong());
    engine.rule().read(in);
    JournalReader reader = new JournalReader(engine.state());
    for (int page = 0; page < pageCount; page++) {
      entries[0] += in.readPart(pages.apply(page), reader::apply);
    }
    if (in.version() >= 2) {
      ledger.exchangeValue = in.real();
      ledger.exchangeOnly = in.real();
      ledger.exchangeLost = in.real();
      for (int next = in.varInt(); next > 0; next = in.varInt()) {
        ledger.account(next - 1).matched = in.varLong();
      }
    }
    return engine;
  }
}
