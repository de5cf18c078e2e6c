package io.admatch.core.internal.snapshot;

import io.admatch.core.Strategy;
import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.engine.Engine;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.market.OpenPeriod;
import io.admatch.core.internal.market.Segment;
import java.util.function.IntFunction;

final class HeaderFormat {
  static final int VERSION = 3;

  private HeaderFormat() {}

  static byte[] write(OpenPeriod period, int pages) {
    ByteWriter out = new ByteWriter().varLong(VERSION).varLong(pages);
    Engine engine = period.engine();
    out.varLong(engine.instance().start()).varLong(engine.instance().end());
    Strategy strategy = engine.strategy();
    out.text(strategy.policy().name()).real(strategy.base()).varLong(strategy.seed());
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
    period.write(out.varLong(0));
    return out.take();
  }

  static SavedPeriod read(ByteReader in, Segment owner, IntFunction<byte[]> pages) {
    int pageCount = in.varInt();
    long[] entries = {0};
    OpenPeriod period = owner.add(EarlierHeaders.readEngine(in, owner, pageCount, pages, entries));
    period.read(in);
    SavedPeriod saved = new SavedPeriod(period, pageCount, period.changes());
    saved.journal().resume(pageCount, entries[0]);
    return saved;
  }
}
