package io.admatch.core.internal.reservation.plan;

import io.admatch.core.Instance;
import io.admatch.core.internal.reservation.forecast.SampleIndex;
import io.admatch.core.internal.reservation.forecast.SampledImpression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds, day by day, the most that each proposed order could get while every booked reservation
 * still gets what the plan gives it on that day. A booked order may move to other impressions that
 * it matches.
 */
final class Availability {
  /** The room of one proposed order, in impressions. */
  static final class Room {
    /** What it could get while all booked reservations keep theirs. */
    double available;

    /** What it could get if the reservations of later ranks gave way. */
    double possible;

    /** The available impressions that the order's own limit for each period allows. */
    double withinLimit;

    /** Its matches on the days whose samples had a row for it. */
    private double sampledMatches;
  }

  private record UnsampledDay(int proposal, Instance day) {}

  private final List<UnsampledDay> unsampled = new ArrayList<>();
  private final List<OrderDemand> booked;
  private final List<OrderDemand> proposed;

  /** The booked orders and then the proposed ones, as the network numbers them. */
  private final List<OrderDemand> all;

  private final DeliveryPlan plan;
  private final Horizon horizon;
  private final List<Room> rooms;

  /** The ranks of the proposed orders, at each of which the network is tried. */
  private final SortedSet<Integer> ranks = new TreeSet<>();

  Availability(
      List<OrderDemand> booked, List<OrderDemand> proposed, DeliveryPlan plan, Horizon horizon) {
    this.booked = booked;
    this.proposed = proposed;
    this.all = Stream.concat(booked.stream(), proposed.stream()).toList();
    this.plan = plan;
    this.horizon = horizon;
    this.rooms = Stream.generate(Room::new).limit(proposed.size()).toList();
    proposed.forEach(demand -> ranks.add(demand.booking().rank()));
  }

  /** Call this once, after the last day has been added. */
  List<Room> rooms() {
    // A day whose sample had no row for a proposal is taken to be like the proposal's other days.
    double[] available =
        rooms.stream()
            .mapToDouble(room -> room.sampledMatches > 0 ? room.available / room.sampledMatches : 1)
            .toArray();
    double[] possible =
        rooms.stream()
            .mapToDouble(room -> room.sampledMatches > 0 ? room.possible / room.sampledMatches : 1)
            .toArray();
    for (UnsampledDay each : unsampled) {
      addRoom(each.proposal, each.day, available[each.proposal], possible[each.proposal]);
    }
    return rooms;
  }

  /** Adds the room on some days, for all of which one sample stands. */
  void addDays(List<Instance> days, List<SampledImpression> sample, Runnable onDay) {
    SampleIndex index = new SampleIndex();
    sample.forEach(index::add);
    List<int[]> matching =
        all.stream()
            .map(demand -> index.rowsMatching(demand.booking().id(), demand.booking().targeting()))
            .toList();
    double[] weights = sample.stream().mapToDouble(SampledImpression::weight).toArray();
    for (Instance day : days) {
      int[][] rows = new int[all.size()][];
      Arrays.setAll(
          rows, order -> inFlight(matching.get(order), all.get(order).booking(), day, sample));
      addDay(day, weights, rows);
      onDay.run();
    }
  }

  private static int[] inFlight(
      int[] rows, Booking booking, Instance day, List<SampledImpression> sample) {
    if (booking.start() <= day.start() && booking.end() >= day.end()) {
      return rows;
    }
    if (booking.start() >= day.end() || booking.end() <= day.start()) {
      return new int[0];
    }
    return IntStream.of(rows)
        .filter(
            row -> {
              long time = day.start() + sample.get(row).timeOfDay();
              return time >= booking.start() && time < booking.end();
            })
        .toArray();
  }

  private void addDay(Instance day, double[] weights, int[][] rows) {
    double[] matched = new double[all.size()];
    Arrays.setAll(
        matched, order -> IntStream.of(rows[order]).mapToDouble(row -> weights[row]).sum());
    FlowNetwork network = new FlowNetwork(weights, rows);
    double[] possible = new double[proposed.size()];
    long placedUpTo = Long.MIN_VALUE;
    for (int rank : ranks) {
      place(network, day, matched, placedUpTo, rank);
      placedUpTo = rank;
      for (int i = 0; i < proposed.size(); i++) {
        possible[i] =
            proposed.get(i).booking().rank() == rank ? shareFor(i, network, matched) : possible[i];
      }
    }
    place(network, day, matched, placedUpTo, Integer.MAX_VALUE);
    int lastRank =
        booked.stream().mapToInt(demand -> demand.booking().rank()).max().orElse(Integer.MIN_VALUE);
    for (int i = 0; i < proposed.size(); i++) {
      double available =
          proposed.get(i).booking().rank() >= lastRank
              ? possible[i]
              : shareFor(i, network, matched);
      if (matched[booked.size() + i] > 0) {
        addRoom(i, day, available, possible[i]);
      } else {
        unsampled.add(new UnsampledDay(i, day));
      }
    }
  }

  /**
   * Gives the booked orders whose ranks are above one and up to another what the plan gives them.
   */
  private void place(FlowNetwork network, Instance day, double[] matched, long above, long upTo) {
    double[] wanted = new double[all.size()];
    for (int order = 0; order < booked.size(); order++) {
      OrderDemand demand = booked.get(order);
      Booking booking = demand.booking();
      long from = Math.max(day.start(), booking.start());
      long until = Math.min(day.end(), booking.end());
      double matches = demand.matches().between(from, until);
      if (booking.rank() > above && booking.rank() <= upTo && matches > 0) {
        // The order wants the same share of the sample as of its matches.
        wanted[order] =
            matched[order]
                * plan.of(booking.id()).planned().of(demand.matches(), from, until)
                / matches;
      }
    }
    network.give(wanted);
  }

  /** The share of its matches that a proposed order could get. With no row to show any, it is 0. */
  private double shareFor(int proposal, FlowNetwork network, double[] matched) {
    int order = booked.size() + proposal;
    if (matched[order] == 0) {
      return 0;
    }
    double[] wanted = new double[all.size()];
    wanted[order] = matched[order];
    network.copy().give(wanted);
    return 1 - wanted[order] / matched[order];
  }

  private void addRoom(int proposal, Instance day, double availableShare, double possibleShare) {
    Booking booking = proposed.get(proposal).booking();
    long from = Math.max(day.start(), booking.start());
    long until = Math.min(day.end(), booking.end());
    if (from < until) {
      double matches = proposed.get(proposal).matches().between(from, until);
      Room room = rooms.get(proposal);
      room.sampledMatches += matches;
      room.available += availableShare * matches;
      room.possible += possibleShare * matches;
      room.withinLimit +=
          Math.min(
              availableShare * matches, horizon.withinLimit(proposed.get(proposal), from, until));
    }
  }
}
