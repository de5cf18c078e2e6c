package io.admatch.cli.internal.run;

import static java.util.Objects.requireNonNull;

import io.admatch.pipeline.internal.allocate.Counters;
import io.admatch.pipeline.internal.allocate.Topology;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/**
 * Follows a job in this process through its metrics. Asking Flink's client instead would serialize
 * the whole execution graph each time, and leave a callback behind until the job ends.
 */
public final class JobWatch implements MetricReporter {
  private static final String REPORTER = "metrics.reporter.admatch-run.";
  private static final String ID = "id";
  private static final Map<String, JobWatch> UNCLAIMED = new ConcurrentHashMap<>();

  /** Each subtask's counters, with the names that {@link Counters} gives them. */
  private final Map<Metric, String> counts = new ConcurrentHashMap<>();

  private final Set<Metric> watermarks = ConcurrentHashMap.newKeySet();

  /**
   * Adds a metric reporter to the settings, so that the next cluster started with them reports to
   * this watch.
   */
  public JobWatch(Configuration settings) {
    String id = UUID.randomUUID().toString();
    UNCLAIMED.put(id, this);
    settings.setString(REPORTER + "factory.class", Factory.class.getName());
    settings.setString(REPORTER + ID, id);
  }

  /**
   * Hands Flink the watch that the settings name. Flink loads this class through META-INF/services.
   */
  public static final class Factory implements MetricReporterFactory {
    @Override
    public MetricReporter createMetricReporter(Properties properties) {
      return requireNonNull(UNCLAIMED.remove(properties.getProperty(ID)));
    }
  }

  /** A count over all subtasks and reasons, since the start or the last recovery. */
  public long total(String name) {
    return counts.entrySet().stream()
        .filter(count -> count.getValue().startsWith(name))
        .mapToLong(count -> ((Counter) count.getKey()).getCount())
        .sum();
  }

  /**
   * Whether the final watermark has reached the allocator, which means that every source has ended.
   */
  boolean hasReachedTheEnd() {
    return watermarks.stream()
        .anyMatch(gauge -> ((Gauge<?>) gauge).getValue().equals(Long.MAX_VALUE));
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    Map<String, String> labels = group.getAllVariables();
    if (metric instanceof Counter) {
      counts.put(metric, name + "." + labels.getOrDefault("<reason>", ""));
    } else if (name.equals("currentInputWatermark")
        && Topology.ALLOCATOR.equals(labels.get("<operator_name>"))) {
      watermarks.add(metric);
    }
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {
    counts.remove(metric);
    watermarks.remove(metric);
  }

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {}
}
