package io.admatch.pipeline.internal.compat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.FlinkVersion;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.runtime.execution.SuppressRestartsException;
import org.apache.flink.runtime.state.KeyGroupRange;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.SimpleTimerService;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.util.FlinkRuntimeException;

/**
 * Flink's own operator for a keyed process function, which here also gives the function {@link
 * KeyedStateAccess}. There is no public way to do that, so on a version of Flink whose internals
 * differ the job fails as it starts.
 */
public class KeyedStateOperator<I, O> extends KeyedProcessOperator<String, I, O>
    implements KeyedStateAccess {
  private static final long serialVersionUID = 1;

  /** The name under which {@link KeyedProcessOperator} keeps its function's timers. */
  private static final String FUNCTION_TIMERS = "user-timers";

  public <F extends KeyedProcessFunction<String, I, O> & KeyedStateAccess.User> KeyedStateOperator(
      F function) {
    super(function);
  }

  @Override
  public void open() throws Exception {
    ((KeyedStateAccess.User) userFunction).setKeyedStateAccess(this);
    try {
      // Touches the internals that would otherwise first be needed while the job runs.
      owns("");
      timers();
      mailbox();
      super.open();
    } catch (NoSuchMethodError | NoSuchFieldError | NoClassDefFoundError e) {
      throw new SuppressRestartsException(
          new FlinkRuntimeException(
              "admatch cannot run on Flink %s, which lacks %s. See \"Versions that work\" in the operations page"
                  .formatted(FlinkVersion.current(), e.getMessage()),
              e));
    }
  }

  /** The mailbox of the operator's task, for {@link WhenIdle}. */
  protected final MailboxExecutor mailbox() {
    return getContainingTask()
        .getMailboxExecutorFactory()
        .createExecutor(getOperatorConfig().getChainIndex());
  }

  @Override
  public void select(String segment) {
    setCurrentKey(segment);
  }

  @Override
  public List<String> segmentsWithState(String stateName) {
    KeyedStateBackend<String> backend = getKeyedStateBackend();
    try (Stream<String> segments = backend.getKeys(stateName, VoidNamespace.INSTANCE)) {
      return segments.distinct().toList();
    }
  }

  @Override
  public TimerService timers() {
    return new SimpleTimerService(
        getInternalTimerService(FUNCTION_TIMERS, VoidNamespaceSerializer.INSTANCE, this));
  }

  @Override
  public boolean owns(String segment) {
    return keyGroups().contains(keyGroupOf(segment));
  }

  @Override
  public int keyGroupOf(String segment) {
    return KeyGroupRangeAssignment.assignToKeyGroup(
        segment, getRuntimeContext().getTaskInfo().getMaxNumberOfParallelSubtasks());
  }

  @Override
  public int firstKeyGroup() {
    return keyGroups().getStartKeyGroup();
  }

  @Override
  public int lastKeyGroup() {
    return keyGroups().getEndKeyGroup();
  }

  private KeyGroupRange keyGroups() {
    var task = getRuntimeContext().getTaskInfo();
    return KeyGroupRangeAssignment.computeKeyGroupRangeForOperatorIndex(
        task.getMaxNumberOfParallelSubtasks(),
        task.getNumberOfParallelSubtasks(),
        task.getIndexOfThisSubtask());
  }
}
