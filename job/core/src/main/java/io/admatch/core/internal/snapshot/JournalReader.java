package io.admatch.core.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.bytes.ByteReader;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Goal;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.optimum.Transport;
import io.admatch.core.internal.plan.TrafficSample;
import io.admatch.core.internal.policy.InstanceState;
import io.admatch.core.internal.targeting.Targeting;
import java.util.stream.LongStream;

/**
 * Applies saved {@link JournalWriter}, of any release, to an instance that nothing listens to yet.
 */
final class JournalReader {
  private final InstanceState target;
  private final Ledger ledger;

  JournalReader(InstanceState target) {
    this.target = target;
    this.ledger = target.ledger();
  }

  /** Returns the number of entries. */
  long apply(ByteReader in) {
    long count = 0;
    for (; in.hasMore(); count++) {
      long head = in.varLong();
      apply(
          (int) head & ((1 << JournalWriter.TAG_BITS) - 1),
          (int) (head >> JournalWriter.TAG_BITS),
          in);
    }
    return count;
  }

  private void apply(int tag, int number, ByteReader in) {
    switch (tag) {
      case JournalWriter.PLAIN_ACCOUNT, JournalWriter.ACCOUNT ->
          account(number, tag == JournalWriter.PLAIN_ACCOUNT, in);
      case JournalWriter.PLAIN_HOLDING, JournalWriter.HOLDING -> {
        byte[] id = in.bytes();
        double weight = in.real();
        long serial = in.varLong();
        ledger
            .account(number)
            .hold(id, weight, tag == JournalWriter.HOLDING ? in.real() : 0, serial);
      }
      case JournalWriter.INTERVAL ->
          target.machines().move(ledger.account(number), in.varInt(), in.real());
      case JournalWriter.KEPT -> target.optimum().heaviest().add(in.real());
      case JournalWriter.HELD_KEYS -> ledger.account(number).heldKeys = in.real();
      default -> other(in.varInt(), number, in);
    }
  }

  private void account(int number, boolean plain, ByteReader in) {
    String id = in.text();
    double valuePerClick = in.real();
    int capacity = in.varInt();
    long from = in.varLong();
    long until = in.varLong();
    double contractCpm = plain ? 0 : in.real();
    Targeting targeting = plain ? Targeting.NONE : Targeting.parse(in.text());
    Goal goal =
        !plain && in.flag() ? new Goal(ledger.flights.count(id, in.varLong()), in.varLong()) : null;
    Account account =
        number < ledger.accounts().size()
            ? ledger.account(number)
            : ledger.open(id, valuePerClick, contractCpm, capacity, goal);
    ledger.setEligibility(account, from, until, targeting);
  }

  private void other(int kind, int number, ByteReader in) {
    switch (kind) {
      case JournalWriter.METHOD -> {
        Optimum.Method method = Optimum.Method.valueOf(in.text());
        if (method == Optimum.Method.TRANSPORT) {
          double gain = in.real();
          long serial = in.varLong();
          double[] prices = in.reals();
          target.optimum().adopt(method, prices.length);
          transport().resume(gain, serial, prices);
        } else {
          target.optimum().adopt(method, 0);
        }
      }
      case JournalWriter.PLACED -> transport().place(number, in.varLong(), match(in));
      case JournalWriter.TRANSPORTED -> transport().offer(match(in));
      case JournalWriter.DRAW ->
          target
              .sample()
              .add(new TrafficSample.Draw(in.varLong(), in.real(), in.real(), match(in)));
      default -> throw new IllegalStateException("unknown journal entry " + kind);
    }
  }

  private Transport transport() {
    return requireNonNull(target.optimum().transport());
  }

  private static Match match(ByteReader in) {
    double weight = in.real();
    double price = in.real();
    long[] accounts =
        in.flag() ? LongStream.generate(in::varLong).limit(in.varLong()).toArray() : null;
    return new Match(weight, price, accounts, in.flag() ? in.reals() : null);
  }
}
