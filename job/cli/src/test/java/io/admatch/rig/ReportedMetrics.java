package io.admatch.rig;

import java.util.Map;
import java.util.Properties;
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

/** The Flink metrics of a job in this JVM. They stay readable after the job has ended. */
public final class ReportedMetrics implements MetricReporter {
  private static final Map<String, ReportedMetrics> BY_ID = new ConcurrentHashMap<>();

  private final Map<Metric, String> names = new ConcurrentHashMap<>();

  /** Has the clusters that start with these settings report to this object. */
  public ReportedMetrics(Configuration settings) {
    String id = UUID.randomUUID().toString();
    BY_ID.put(id, this);
    settings.setString("metrics.reporter.test.factory.class", Factory.class.getName());
    settings.setString("metrics.reporter.test.id", id);
  }

  /** Flink finds this as a service. */
  public static final class Factory implements MetricReporterFactory {
    @Override
    public MetricReporter createMetricReporter(Properties properties) {
      return BY_ID.get(properties.getProperty("id"));
    }
  }

  /** The sum of all counters and gauges of this name. */
  public long sum(String name) {
    return names.entrySet().stream()
        .filter(each -> each.getValue().equals(name))
        .mapToLong(
            each ->
                each.getKey() instanceof Counter counter
                    ? counter.getCount()
                    : ((Number) ((Gauge<?>) each.getKey()).getValue()).longValue())
        .sum();
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    names.put(metric, name);
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {}
}
