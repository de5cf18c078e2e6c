package io.admatch.pipeline.internal.allocate;

import static java.util.stream.Collectors.toCollection;

import io.admatch.core.Advertiser;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.pipeline.internal.compat.KeyedStateAccess;
import io.admatch.pipeline.internal.kafka.TopicFacts;
import io.admatch.state.StateBytes;
import io.admatch.state.StateBytesSerializer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.StringArraySerializer;
import org.apache.flink.formats.avro.typeutils.AvroSerializer;
import org.apache.flink.runtime.state.FunctionInitializationContext;

/** The roster's managed state. It holds what the topic may no longer show at a restore. */
final class SavedRoster {
  private static final String CONTRACTS = "contracts";
  private static final String SUPERSEDED = "superseded";

  /** Release 1 kept the rows under this name. A restore moves them to {@code contracts}. */
  private static final String FIRST_FORMAT = "roster";

  /** The last good row of each order of the current segment. */
  private final MapState<String, StateBytes> rows;

  private final MapState<String, io.admatch.schema.Advertiser> firstFormat;

  /**
   * The records that are outdated but that compaction will keep, by their position on the topic.
   */
  private final MapState<String, Boolean> superseded;

  /**
   * The name, cluster and id of the topic that the rows are from. Formats 1 and 2 lack this state.
   */
  private final ListState<String[]> savedTopic;

  SavedRoster(FunctionInitializationContext context) throws Exception {
    KeyedStateStore keyed = context.getKeyedStateStore();
    rows =
        keyed.getMapState(
            new MapStateDescriptor<>(
                CONTRACTS, StringSerializer.INSTANCE, new StateBytesSerializer()));
    firstFormat =
        keyed.getMapState(
            new MapStateDescriptor<>(
                FIRST_FORMAT,
                StringSerializer.INSTANCE,
                new AvroSerializer<>(io.admatch.schema.Advertiser.class)));
    superseded =
        keyed.getMapState(
            new MapStateDescriptor<>(
                SUPERSEDED, StringSerializer.INSTANCE, BooleanSerializer.INSTANCE));
    savedTopic =
        context
            .getOperatorStateStore()
            .getUnionListState(
                new ListStateDescriptor<>("roster-topic", StringArraySerializer.INSTANCE));
  }

  /** Stores which topic is now read, and returns whether the saved rows may be from that topic. */
  boolean switchTo(RosterSource.TopicContents contents) throws Exception {
    boolean same = true;
    for (String[] saved : savedTopic.get()) {
      same &=
          saved[0].equals(contents.topic())
              && !contents.identity().replaces(new TopicFacts.Identity(saved[1], saved[2]));
    }
    savedTopic.update(
        List.<String[]>of(
            new String[] {
              contents.topic(), contents.identity().cluster(), contents.identity().topic()
            }));
    return same;
  }

  Set<String> segments(KeyedStateAccess keys) {
    return Stream.of(CONTRACTS, FIRST_FORMAT, SUPERSEDED)
        .flatMap(name -> keys.segmentsWithState(name).stream())
        .collect(toCollection(HashSet::new));
  }

  /** Empties the current segment's rows, and returns them. */
  List<Advertiser> takeRows() throws Exception {
    List<Advertiser> saved = new ArrayList<>();
    for (io.admatch.schema.Advertiser row : firstFormat.values()) {
      saved.add(RosterEntry.fromAvro(row).terms());
    }
    for (StateBytes row : rows.values()) {
      saved.add(RosterEntry.fromBytes(row.bytes).terms());
    }
    firstFormat.clear();
    rows.clear();
    return saved;
  }

  void set(Input.RosterUpdate update) throws Exception {
    if (update.terms() == null) {
      rows.remove(update.advertiser());
    } else {
      rows.put(
          update.advertiser(),
          new StateBytes(new RosterEntry(update.segment(), update.terms()).toBytes()));
    }
  }

  void markSuperseded(Input.RosterUpdate row) throws Exception {
    superseded.put(positionOf(row), true);
  }

  /**
   * Returns the given records that are marked as superseded, and deletes the segment's other marks.
   */
  Set<Input.RosterUpdate> keepMarksOf(List<Input.RosterUpdate> records) throws Exception {
    Set<Input.RosterUpdate> marked = new HashSet<>();
    if (!superseded.isEmpty()) {
      for (Input.RosterUpdate record : records) {
        if (superseded.contains(positionOf(record))) {
          marked.add(record);
        }
      }
      superseded.clear();
      for (Input.RosterUpdate record : marked) {
        markSuperseded(record);
      }
    }
    return marked;
  }

  private static String positionOf(Input.RosterUpdate record) {
    return record.stamp().topicId() + "/" + record.partition() + "/" + record.offset();
  }
}
