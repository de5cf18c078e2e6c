package io.admatch.pipeline.internal.state;

import static java.util.stream.Collectors.toSet;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.events.Input;
import io.admatch.state.StateBytes;
import io.admatch.state.StateBytesSerializer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The advertisers of this subtask's segments. The file or topic is the authority at every start.
 * Rows from a topic are also kept in state, so that one stays in force even after compaction has
 * replaced it with a bad update, or retention has deleted it.
 */
public final class Roster {
  private static final Logger LOG = LoggerFactory.getLogger(Roster.class);
  private static final String CONTRACTS = "contracts";

  /** Where state format 1 has the rows. It is emptied at a restore. */
  private static final String FIRST_FORMAT = "roster";

  private final MapState<String, StateBytes> lastGood;
  private final MapState<String, io.admatch.schema.Advertiser> firstFormat;
  private final Map<String, List<Advertiser>> advertisers = new HashMap<>();
  private Map<Integer, Long> loadedOffsets = Map.of();

  public Roster(RuntimeContext context) {
    lastGood =
        context.getMapState(
            new MapStateDescriptor<>(
                CONTRACTS, StringSerializer.INSTANCE, new StateBytesSerializer()));
    firstFormat =
        context.getMapState(
            new MapStateDescriptor<>(
                FIRST_FORMAT,
                StringSerializer.INSTANCE,
                new AvroSerializer<>(io.admatch.schema.Advertiser.class)));
  }

  public List<Advertiser> of(String segment) {
    return advertisers.getOrDefault(segment, List.of());
  }

  public void load(RosterSource source, Keys keys) throws Exception {
    RosterSource.Loaded loaded = source.load(keys::owns);
    loadedOffsets = loaded.endOffsets();
    advertisers.putAll(loaded.advertisers());
    Set<String> saved = new HashSet<>(keys.withState(CONTRACTS));
    saved.addAll(keys.withState(FIRST_FORMAT));
    long expired = 0;
    for (String segment : saved) {
      keys.select(segment);
      expired += keepSavedRows(segment, loaded);
    }
    if (expired > 0) {
      LOG.warn(
          "The roster topic is not only compacted, and {} advertisers have expired from it. Their saved rows stay in force; set cleanup.policy=compact and publish the roster again",
          expired);
    }
    if (!loadedOffsets.isEmpty()) {
      for (Map.Entry<String, List<Advertiser>> segment : advertisers.entrySet()) {
        keys.select(segment.getKey());
        for (Advertiser terms : segment.getValue()) {
          save(segment.getKey(), terms);
        }
      }
    }
  }

  /** Empties the state, and returns how many of the rows that stay in force have expired. */
  private long keepSavedRows(String segment, RosterSource.Loaded loaded) throws Exception {
    List<Advertiser> saved = new ArrayList<>();
    for (io.admatch.schema.Advertiser row : firstFormat.values()) {
      saved.add(Contract.fromAvro(row).terms());
    }
    for (StateBytes row : lastGood.values()) {
      saved.add(Contract.fromBytes(row.bytes).terms());
    }
    firstFormat.clear();
    lastGood.clear();
    Set<String> onTopic = of(segment).stream().map(Advertiser::id).collect(toSet());
    List<Advertiser> rows = new ArrayList<>(of(segment));
    long expired = 0;
    for (Advertiser terms : saved) {
      boolean unreadable = loaded.unreadable().getOrDefault(segment, Set.of()).contains(terms.id());
      boolean hasExpired =
          !unreadable
              && loaded.onlyRemoved() != null
              && !onTopic.contains(terms.id())
              && !loaded.onlyRemoved().getOrDefault(segment, Set.of()).contains(terms.id());
      if (unreadable || hasExpired) {
        rows.add(terms);
        advertisers.put(segment, rows);
      }
      expired += hasExpired ? 1 : 0;
    }
    return expired;
  }

  private void save(String segment, Advertiser terms) throws Exception {
    lastGood.put(terms.id(), new StateBytes(new Contract(segment, terms).toBytes()));
  }

  /** Applies an update to the current segment, unless {@link #load} has already seen it. */
  public boolean apply(Input.RosterUpdate update) throws Exception {
    if (update.offset() < loadedOffsets.getOrDefault(update.partition(), 0L)) {
      return false;
    }
    List<Advertiser> rows = new ArrayList<>(of(update.segment()));
    rows.removeIf(row -> row.id().equals(update.advertiser()));
    if (update.terms() == null) {
      lastGood.remove(update.advertiser());
    } else {
      rows.add(update.terms());
      save(update.segment(), update.terms());
    }
    if (rows.isEmpty()) {
      advertisers.remove(update.segment());
    } else {
      advertisers.put(update.segment(), rows);
    }
    return true;
  }
}
