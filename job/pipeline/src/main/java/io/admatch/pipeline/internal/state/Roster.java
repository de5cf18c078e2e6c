package io.admatch.pipeline.internal.state;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Contract;
import io.admatch.formats.internal.events.Input;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;
import org.jspecify.annotations.Nullable;

/**
 * The advertisers of this subtask's segments. The file or topic is the authority at every start.
 * Rows from a topic are also kept in state, so that one stays in force even after compaction has
 * replaced it with a bad update.
 */
public final class Roster {
  private static final String STATE = "roster";

  private final MapState<String, io.admatch.schema.Advertiser> lastGood;
  private final Map<String, List<Advertiser>> advertisers = new HashMap<>();
  private Map<Integer, Long> loadedOffsets = Map.of();

  public Roster(RuntimeContext context) {
    lastGood =
        context.getMapState(
            new MapStateDescriptor<>(
                STATE,
                StringSerializer.INSTANCE,
                new AvroSerializer<>(io.admatch.schema.Advertiser.class)));
  }

  public List<Advertiser> of(String segment) {
    return advertisers.getOrDefault(segment, List.of());
  }

  public void load(RosterSource source, Keys keys) throws Exception {
    RosterSource.Loaded loaded = source.load(keys::owns);
    loadedOffsets = loaded.endOffsets();
    loaded.advertisers().forEach((name, rows) -> advertisers.put(name, new ArrayList<>(rows)));
    for (String segment : keys.withState(STATE)) {
      keys.select(segment);
      for (String id : loaded.unreadable().getOrDefault(segment, Set.of())) {
        io.admatch.schema.Advertiser kept = lastGood.get(id);
        if (kept != null) {
          set(segment, id, Contract.fromAvro(kept).terms());
        }
      }
      lastGood.clear();
    }
    if (!loadedOffsets.isEmpty()) {
      for (Map.Entry<String, List<Advertiser>> segment : advertisers.entrySet()) {
        keys.select(segment.getKey());
        for (Advertiser terms : segment.getValue()) {
          lastGood.put(terms.id(), new Contract(segment.getKey(), terms).toAvro());
        }
      }
    }
  }

  /** Applies an update to the current segment, unless {@link #load} has already seen it. */
  public boolean apply(Input.RosterUpdate update) throws Exception {
    if (update.offset() < loadedOffsets.getOrDefault(update.partition(), 0L)) {
      return false;
    }
    Advertiser terms = update.terms();
    set(update.segment(), update.advertiser(), terms);
    if (terms == null) {
      lastGood.remove(update.advertiser());
    } else {
      lastGood.put(update.advertiser(), new Contract(update.segment(), terms).toAvro());
    }
    return true;
  }

  private void set(String segment, String id, @Nullable Advertiser terms) {
    List<Advertiser> rows = advertisers.computeIfAbsent(segment, name -> new ArrayList<>());
    rows.removeIf(row -> row.id().equals(id));
    if (terms != null) {
      rows.add(terms);
    } else if (rows.isEmpty()) {
      advertisers.remove(segment);
    }
  }
}
