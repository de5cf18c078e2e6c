package io.admatch.core.internal.snapshot;

import static java.util.Objects.requireNonNull;

import io.admatch.core.internal.bytes.ByteWriter;
import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Holdings;
import io.admatch.core.internal.ledger.Ledger;
import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.machines.Machines;
import io.admatch.core.internal.optimum.Optimum;
import io.admatch.core.internal.optimum.Transport;
import io.admatch.core.internal.plan.TrafficSample;
import io.admatch.core.internal.policy.InstanceState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes an instance's changes to its journal. {@link JournalReader} applies them again. */
final class JournalWriter implements Ledger.Listener, Optimum.Listener {
  // An entry starts with an account number and a tag. Saved state depends on these numbers.
  static final int TAG_BITS = 3;
  static final int PLAIN_ACCOUNT = 0;
  static final int PLAIN_HOLDING = 1;
  static final int INTERVAL = 2;
  static final int KEPT = 3;
  static final int HELD_KEYS = 4;
  static final int ACCOUNT = 5;
  static final int HOLDING = 6;

  /** One of the kinds below follows. */
  static final int OTHER = 7;

  static final int METHOD = 0;
  static final int PLACED = 1;
  static final int TRANSPORTED = 2;
  static final int DRAW = 3;

  private final InstanceState state;
  private final Journal journal;

  JournalWriter(InstanceState state, Journal journal) {
    this.state = state;
    this.journal = journal;
    state.ledger().listen(this);
    state.optimum().listen(this);
    state.machines().listen(this::moved);
    state.sample().listen(this::drawn);
  }

  private @Nullable ByteWriter begin(int tag, int account) {
    return journal.begin((long) account << TAG_BITS | tag);
  }

  private @Nullable ByteWriter beginOther(int kind, int account) {
    ByteWriter out = begin(OTHER, account);
    return out == null ? null : out.varLong(kind);
  }

  @Override
  public void termsChanged(Account account) {
    ByteWriter out = begin(account.isPlain() ? PLAIN_ACCOUNT : ACCOUNT, account.number);
    if (out == null) {
      return;
    }
    out.text(account.id)
        .real(account.valuePerClick)
        .varLong(account.capacity)
        .varLong(account.from)
        .varLong(account.until);
    if (!account.isPlain()) {
      out.real(account.contractCpm).text(account.targeting.text()).flag(account.goal != null);
      if (account.goal != null) {
        out.varLong(account.goal.count().origin).varLong(account.goal.limit());
      }
    }
  }

  @Override
  public void held(Account account, byte[] id, double weight, double price, long serial) {
    ByteWriter out = begin(price == 0 ? PLAIN_HOLDING : HOLDING, account.number);
    if (out != null) {
      out.bytes(id).real(weight).varLong(serial);
      if (price != 0) {
        out.real(price);
      }
    }
  }

  private void moved(Account account, int slot, double upperEnd) {
    ByteWriter out = begin(INTERVAL, account.number);
    if (out != null) {
      out.varLong(slot).real(upperEnd);
    }
  }

  @Override
  public void kept(double number) {
    ByteWriter out = begin(KEPT, 0);
    if (out != null) {
      out.real(number);
    }
  }

  /** A restore repeats the search, which is far shorter to note than all that it moved. */
  @Override
  public void transported(Match match) {
    ByteWriter out = beginOther(TRANSPORTED, 0);
    if (out != null) {
      write(match, out);
    }
  }

  @Override
  public void reshaped() {
    journal.abandon();
  }

  private void drawn(TrafficSample.Draw draw) {
    ByteWriter out = beginOther(DRAW, 0);
    if (out != null) {
      write(draw.match, out.varLong(draw.serial).real(draw.emphasis).real(draw.importance));
    }
  }

  private static void write(Match match, ByteWriter out) {
    out.real(match.weight).real(match.price).flag(match.accounts != null);
    if (match.accounts != null) {
      out.varLong(match.accounts.length);
      Arrays.stream(match.accounts).forEach(out::varLong);
    }
    out.flag(match.weights != null);
    if (match.weights != null) {
      out.reals(match.weights);
    }
  }

  /** The journal must have no limit meanwhile. */
  void writeAllThatIsLive() {
    state.ledger().accounts().forEach(this::writeLive);
    Optimum optimum = state.optimum();
    if (optimum.method() != Optimum.Method.SORTED) {
      ByteWriter out = requireNonNull(beginOther(METHOD, 0)).text(optimum.method().name());
      Transport transport = optimum.transport();
      if (transport != null) {
        out.real(transport.gain()).varLong(transport.nextSerial()).reals(transport.prices());
        transport.forEach(
            (account, serial, match) ->
                write(match, requireNonNull(beginOther(PLACED, account)).varLong(serial)));
      }
    }
    optimum.heaviest().forEach(this::kept);
    state.sample().draws().forEach(this::drawn);
  }

  private void writeLive(Account account) {
    termsChanged(account);
    Holdings held = account.holdings();
    for (int i = 0; i < held.size(); i++) {
      held(account, held.idAt(i), held.weightAt(i), held.priceAt(i), held.serialAt(i));
    }
    if (held.size() > 0) {
      // Adding up the holdings in another order would round differently.
      requireNonNull(begin(HELD_KEYS, account.number)).real(account.heldKeys);
    }
    Machines machines = state.machines().inUse(account);
    for (int slot = 0; machines != null && slot < machines.inUse(); slot++) {
      moved(account, slot, machines.upperEnd(slot));
    }
  }

  long countLive() {
    long entries = (long) state.optimum().size() + state.sample().size();
    for (Account account : state.ledger().accounts()) {
      Machines machines = state.machines().inUse(account);
      entries += 2 + account.credited() + (machines == null ? 0 : machines.inUse());
    }
    return entries;
  }
}
