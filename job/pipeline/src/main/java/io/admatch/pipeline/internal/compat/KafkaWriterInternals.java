package io.admatch.pipeline.internal.compat;

import static java.util.stream.Collectors.toSet;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.internal.CheckpointTransaction;
import org.apache.flink.connector.kafka.sink.internal.TransactionalIdFactory;
import org.apache.kafka.clients.admin.Admin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reaches into the exactly-once writer of Flink's Kafka connector, to work round two of its faults.
 * The cluster jar brings its own relocated connector, so only a change of the build changes the
 * connector's version.
 */
public final class KafkaWriterInternals {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaWriterInternals.class);

  private KafkaWriterInternals() {}

  /**
   * Closes the admin client that the writer opens as it starts and never closes. A writer that has
   * no such private field is left as it is.
   */
  public static void closeAdminClientOf(Object writer) {
    Field field = FieldUtils.getField(writer.getClass(), "adminClient", /* forceAccess= */ true);
    try {
      if (field != null && field.get(writer) instanceof Admin admin) {
        field.set(writer, null);
        admin.close(Duration.ZERO);
      }
    } catch (IllegalAccessException e) {
      LOG.warn("The admin client of Kafka's writer stays open, since it cannot be reached", e);
    }
  }

  /** Lists the transactional ids that a writer's restored state was about to commit. */
  public static Set<String> precommittedIds(Collection<KafkaWriterState> restored) {
    // Skip the ids whose subtask now belongs to another writer, which may be using them.
    Set<Integer> ownSubtasks =
        restored.stream().map(KafkaWriterState::getOwnedSubtaskId).collect(toSet());
    return restored.stream()
        .flatMap(state -> state.getPrecommittedTransactionalIds().stream())
        .map(CheckpointTransaction::getTransactionalId)
        .filter(id -> ownSubtasks.contains(TransactionalIdFactory.extractSubtaskId(id)))
        .collect(toSet());
  }
}
