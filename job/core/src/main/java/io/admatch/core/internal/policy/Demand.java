package io.admatch.core.internal.policy;

import io.admatch.core.internal.ledger.Account;
import io.admatch.core.internal.ledger.Gains;
import io.admatch.core.internal.ledger.Match;
import io.admatch.core.internal.ledger.Rates;
import java.util.Arrays;

/**
 * All that will compete for the slots, as rows: what the accounts hold, and a sample of the traffic
 * to come. A row is a mass of like impressions, with a gain for each account that could have them.
 */
final class Demand {
  /** A row's choice is blurred over this share of its gain, which makes the problem smooth. */
  private static final double BLUR = 0.015;

  /** What comes varies by about the root of its count, so a few slots are planned as more. */
  private static final double SPARE_PER_ROOT = 0.25;

  /** Keeps a price below the best gain, so that impressions that are all alike still get in. */
  private static final double BELOW = 1 - 1e-9;

  private final double[] startPrices;
  private final Gains scratch;

  // By account number.
  final double[] capacities;
  final double[] highestPrices;
  private final double[] floors;

  // By row. Its choices end where the next row's begin.
  int rows;
  int[] ends = new int[64];
  double[] masses = new double[64];
  double[] blurs = new double[64];

  // By choice.
  int choices;
  int[] accounts;
  double[] gains;

  Demand(Rates rates, double[] startPrices, int expectedChoices) {
    accounts = new int[256 + expectedChoices + expectedChoices / 8];
    gains = new double[accounts.length];

    this.startPrices = startPrices;
    scratch = new Gains(rates, startPrices.length);
    capacities = new double[startPrices.length];
    highestPrices = new double[startPrices.length];
    floors = new double[startPrices.length];
    Arrays.fill(floors, Double.POSITIVE_INFINITY);
  }

  /**
   * Adds an account's slots and holdings. The least holdings are the ones at stake, so they are
   * grouped finest.
   *
   * @param stretch the factor on its empty slots
   */
  void addAccount(Account account, Advice.Held held, double stretch) {
    int room = account.capacity() - account.credited();
    capacities[account.number] =
        account.credited() + room * stretch + SPARE_PER_ROOT * Math.sqrt(Math.max(1, room));
    floors[account.number] = account.worthOf(account.floor());
    for (int left = account.credited(), group = 1;
        left > 0;
        left -= group, group += group / 2 + 1) {
      group = Math.min(group, left);
      double worth = account.worthOf(held.keysOf(account).at(left - 1 - group / 2));
      addChoice(account.number, worth);
      endRow(group, worth);
    }
  }

  /** Call this after all accounts are added. */
  void addTraffic(Match match, double mass) {
    scratch.of(match);
    double bestMargin = Double.NEGATIVE_INFINITY;
    double gainOfBest = 0;
    for (int index = 0; index < scratch.size(); index++) {
      int account = scratch.number(index);
      double gain = scratch.gain(index);
      if (gain > floors[account]) {
        addChoice(account, gain);
        highestPrices[account] = Math.max(highestPrices[account], gain * BELOW);
        if (gain - startPrices[account] > bestMargin) {
          bestMargin = gain - startPrices[account];
          gainOfBest = gain;
        }
      }
    }
    if (gainOfBest > 0) {
      endRow(mass, gainOfBest);
    }
  }

  private void addChoice(int account, double gain) {
    if (choices == gains.length) {
      accounts = Arrays.copyOf(accounts, 2 * choices);
      gains = Arrays.copyOf(gains, 2 * choices);
    }
    accounts[choices] = account;
    gains[choices++] = gain;
  }

  private void endRow(double mass, double typicalGain) {
    if (rows == ends.length) {
      ends = Arrays.copyOf(ends, 2 * rows);
      masses = Arrays.copyOf(masses, 2 * rows);
      blurs = Arrays.copyOf(blurs, 2 * rows);
    }
    ends[rows] = choices;
    masses[rows] = mass;
    blurs[rows++] = Math.max(BLUR * typicalGain, 1e-250);
  }
}
