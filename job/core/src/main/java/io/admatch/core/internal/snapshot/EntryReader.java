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
import io.admatch.core.internal.policy.Workspace;
import io.admatch.core.internal.targeting.Targeting;
import java.util.stream.LongStream;

/** Applies saved {@link Entries}, of any release, to an instance that nothing listens to yet. */
final class EntryReader {
  private final Workspace target;
  private final Ledger ledger;

  EntryReader(Workspace target) {
    this.target = target;
    this.ledger = target.ledger();
  }

  /** Returns the number of entries. */
  long apply(byte[] page) {
    long count = 0;
    for (ByteReader in = new ByteReader(page); in.hasMore(); count++) {
      long head = in.count();
      apply((int) head & ((1 << Entries.TAG_BITS) - 1), (int) (head >> Entries.TAG_BITS), in);
    }
    return count;
  }

  private void apply(int tag, int number, ByteReader in) {
    switch (tag) {
      case Entries.PLAIN_ACCOUNT, Entries.ACCOUNT ->
          account(number, tag == Entries.PLAIN_ACCOUNT, in);
      case Entries.PLAIN_HOLDING, Entries.HOLDING -> {
        byte[] id = in.bytes();
        double weight = in.real();
        long serial = in.count();
        ledger.account(number).hold(id, weight, tag == Entries.HOLDING ? in.real() : 0, serial);
      }
      case Entries.INTERVAL ->
          target.machines().move(ledger.account(number), in.smallCount(), in.real());
      case Entries.KEPT -> target.optimum().heaviest().add(in.real());
      case Entries.HELD_KEYS -> ledger.account(number).heldKeys = in.real();
      default -> other(in.smallCount(), number, in);
    }
  }

  private void account(int number, boolean plain, ByteReader in) {
    String id = in.text();
    double valuePerClick = in.real();
    int capacity = in.smallCount();
    long from = in.count();
    long until = in.count();
    double contractCpm = plain ? 0 : in.real();
    Targeting targeting = plain ? Targeting.NONE : Targeting.parse(in.text());
    Goal goal =
        !plain && in.flag() ? new Goal(ledger.flights.count(id, in.count()), in.count()) : null;
    Account account =
        number < ledger.accounts().size()
            ? ledger.account(number)
            : ledger.open(id, valuePerClick, contractCpm, capacity, goal);
    ledger.setEligibility(account, from, until, targeting);
  }

  private void other(int kind, int number, ByteReader in) {
    switch (kind) {
      case Entries.METHOD -> {
        Optimum.Method method = Optimum.Method.valueOf(in.text());
        if (method == Optimum.Method.TRANSPORT) {
          double gain = in.real();
          long serial = in.count();
          double[] prices = in.reals();
          target.optimum().adopt(method, prices.length);
          transport().resume(gain, serial, prices);
        } else {
          target.optimum().adopt(method, 0);
        }
      }
      case Entries.PLACED -> transport().place(number, in.count(), match(in));
      case Entries.TRANSPORTED -> transport().offer(match(in));
      case Entries.DRAW ->
          target.sample().add(new TrafficSample.Draw(in.count(), in.real(), in.real(), match(in)));
      default -> throw new IllegalStateException("unknown journal entry " + kind);
    }
  }

  private Transport transport() {
    return requireNonNull(target.optimum().transport());
  }

  private static Match match(ByteReader in) {
    double weight = in.real();
    double price = in.real();
    long[] accounts = in.flag() ? LongStream.generate(in::count).limit(in.count()).toArray() : null;
    return new Match(weight, price, accounts, in.flag() ? in.reals() : null);
  }
}
