package io.admatch.pipeline.internal.allocate;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.groupingBy;

import io.admatch.core.Advertiser;
import io.admatch.core.internal.ledger.RosterChange;
import io.admatch.core.internal.market.MarketRules;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.SettingsAdvice;
import io.admatch.formats.internal.events.SizeWarnings;
import io.admatch.formats.internal.values.Texts;
import io.admatch.pipeline.internal.compat.KeyedStateAccess;
import io.admatch.pipeline.internal.kafka.ServiceException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The orders of this subtask's segments. At every start they are read from the roster file or
 * topic. Rows from a topic are also kept in state, so that a row stays in force even after
 * compaction has replaced it with a bad update, or retention has deleted it.
 */
public final class Roster {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
  private static final int MOST_WARNINGS = 10;

  /** Stands for the partition of a row that is only in state. */
  private static final int NO_PARTITION = -1;

  private final RosterSource source;
  private final SavedRoster saved;
  private final MarketRules rules;
  private final SizeWarnings sizes;
  private RosterSource.TopicContents contents = RosterSource.TopicContents.NONE;

  /** The topic's record that is in force, by segment and order id. The record may be a removal. */
  private final Map<String, Map<String, Input.RosterUpdate>> records = new HashMap<>();

  /** Each segment's orders: the rows of a file, or a cache of what {@link #records} holds. */
  private final Map<String, List<Advertiser>> ordersBySegment = new HashMap<>();

  private int warnings;
  private boolean hasAdvised;

  public Roster(RosterSource source, MarketRules rules, FunctionInitializationContext context)
      throws Exception {
    this.sizes = new SizeWarnings(rules, LOG::warn);
    this.rules = rules;
    this.source = source;
    this.saved = new SavedRoster(context);
  }

  public List<Advertiser> ordersOf(String segment) {
    List<Advertiser> rows = ordersBySegment.get(segment);
    if (rows == null && records.containsKey(segment)) {
      rows =
          recordsOf(segment).values().stream()
              .map(Input.RosterUpdate::terms)
              .filter(Objects::nonNull)
              .toList();
      ordersBySegment.put(segment, rows);
      // The size of a roster file is checked before the job starts.
      sizes.check(segment, rows, true);
      adviseOnce(rows);
    }
    return requireNonNullElse(rows, List.of());
  }

  /** The command that reads a roster from a file gives the advice itself. */
  private void adviseOnce(List<Advertiser> orders) {
    if (!hasAdvised && !(source instanceof RosterSource.Fixed)) {
      Optional<String> advice =
          SettingsAdvice.on(rules, List.of(orders), /* hasExchangePrices= */ false);
      advice.ifPresent(LOG::warn);
      hasAdvised = advice.isPresent();
    }
  }

  private Map<String, Input.RosterUpdate> recordsOf(String segment) {
    return records.computeIfAbsent(segment, name -> new HashMap<>());
  }

  /** Reads the whole roster, and brings the rows in state into line with it. */
  public void load(KeyedStateAccess keys) throws Exception {
    RosterSource.Loaded loaded = source.load(keys::owns);
    contents =
        loaded instanceof RosterSource.TopicContents topic
            ? topic
            : RosterSource.TopicContents.NONE;
    boolean sameTopic = saved.switchTo(contents);
    Map<String, List<Input.RosterUpdate>> bySegment =
        contents.updates().stream().collect(groupingBy(Input.RosterUpdate::segment));
    Set<String> segments = saved.segments(keys);
    segments.addAll(bySegment.keySet());
    long expired = 0;
    long savedCount = 0;
    for (String segment : segments) {
      keys.select(segment);
      List<Advertiser> savedRows = saved.takeRows();
      savedCount += savedRows.size();
      replay(bySegment.getOrDefault(segment, List.of()));
      expired += sameTopic ? keepMissing(segment, savedRows) : 0;
    }
    if (savedCount > 0 && records.isEmpty() && loaded instanceof RosterSource.TopicContents) {
      LOG.warn(
          "Topic {} has none of the {} orders that were saved, so their impressions pass until the roster is published",
          contents.topic(),
          savedCount);
    }
    if (expired > 0) {
      LOG.warn(
          "The roster topic is not only compacted, and {} orders have expired from it. Their saved rows stay in force; set cleanup.policy=compact and publish the roster again",
          expired);
    }
    records.keySet().forEach(this::ordersOf);
    if (loaded instanceof RosterSource.Fixed file) {
      ordersBySegment.putAll(file.advertisers());
    }
  }

  private void replay(List<Input.RosterUpdate> updates) throws Exception {
    Set<Input.RosterUpdate> superseded = saved.keepMarksOf(updates);
    for (Input.RosterUpdate update : updates) {
      if (superseded.contains(update)) {
        warnOfOutdated(update);
      } else {
        put(update);
      }
    }
  }

  /**
   * Keeps the saved rows that are missing from the topic only because they expired or a bad update
   * replaced them. Returns how many have expired.
   */
  private long keepMissing(String segment, List<Advertiser> savedRows) throws Exception {
    long expired = 0;
    for (Advertiser terms : savedRows) {
      boolean unreadable =
          contents.withBadUpdates().getOrDefault(segment, Set.of()).contains(terms.id());
      if ((unreadable || contents.mayHaveExpired())
          && !recordsOf(segment).containsKey(terms.id())) {
        put(new Input.RosterUpdate(segment, terms.id(), terms, NO_PARTITION, 0));
        expired += unreadable ? 0 : 1;
      }
    }
    return expired;
  }

  /**
   * Applies an update to the current segment and returns the change. Returns null if the update is
   * outdated or was already read by {@link #load}.
   */
  public @Nullable RosterChange apply(Input.RosterUpdate update) throws Exception {
    String topicId = update.stamp().topicId();
    if (contents.identity().isOtherThan(topicId)) {
      // Either the topic is newer than the load, or a checkpoint held this update in flight.
      if (source.isOnTopic(topicId)) {
        throw ServiceException.createdAgain(contents.topic());
      }
      return null;
    }
    if (update.offset() < contents.endOffsets().getOrDefault(update.partition(), 0L)) {
      return null;
    }
    if (!records.containsKey(update.segment())) {
      // In a replay, the rows of a file are changed as if they had been on the topic.
      for (Advertiser terms : ordersOf(update.segment())) {
        recordsOf(update.segment())
            .put(
                terms.id(),
                new Input.RosterUpdate(update.segment(), terms.id(), terms, NO_PARTITION, 0));
      }
    }
    Input.RosterUpdate before = recordsOf(update.segment()).get(update.advertiser());
    if (!put(update)) {
      return null;
    }
    if (before == null && SizeWarnings.isWorthChecking(recordsOf(update.segment()).size())) {
      sizes.check(update.segment(), ordersOf(update.segment()), true);
    }
    return new RosterChange(
        update.advertiser(), before == null ? null : before.terms(), update.terms());
  }

  /** Stores an update unless the order has a later one, and returns whether it was stored. */
  private boolean put(Input.RosterUpdate update) throws Exception {
    Input.RosterUpdate other = recordsOf(update.segment()).get(update.advertiser());
    boolean isLater =
        other == null || other.partition() == NO_PARTITION || update.supersedes(other);
    if (other != null && escapesCompaction(update, other)) {
      Input.RosterUpdate outdated = isLater ? other : update;
      if (outdated.terms() != null) {
        saved.markSuperseded(outdated);
        warnOfOutdated(outdated);
      } else if (!isLater
          && other.terms() != null
          && contents.endOffsets().getOrDefault(update.partition(), 0L) <= update.offset()) {
        LOG.warn(
            "A removal of order {} of {} does not act: it has a row with a later timestamp, in partition {} at offset {}",
            Texts.quote(other.advertiser()),
            Texts.quote(other.segment()),
            other.partition(),
            other.offset());
      }
    }
    if (isLater) {
      recordsOf(update.segment()).put(update.advertiser(), update);
      ordersBySegment.remove(update.segment());
      saved.set(update);
    }
    return isLater;
  }

  /** Compaction replaces a record only with one of the same key in the same partition. */
  private static boolean escapesCompaction(Input.RosterUpdate update, Input.RosterUpdate other) {
    return other.partition() != NO_PARTITION
        && (update.partition() != other.partition()
            || update.stamp().keyHash() != other.stamp().keyHash());
  }

  private void warnOfOutdated(Input.RosterUpdate outdated) {
    if (warnings++ < MOST_WARNINGS) {
      LOG.warn(
          "Order {} of {} is on the roster topic under two keys or in two partitions, so compaction keeps its outdated row in partition {} at offset {}. After its removal, a start without saved state would bring it back. To clear every such row, feed the whole roster without it, with --remove-missing",
          Texts.quote(outdated.advertiser()),
          Texts.quote(outdated.segment()),
          outdated.partition(),
          outdated.offset());
    }
  }
}
