package io.admatch.deploy;

import java.util.Map;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.metrics.CharacterFilter;
import org.apache.flink.metrics.LogicalScopeProvider;
import org.apache.flink.metrics.Metric;
import org.apache.flink.metrics.MetricConfig;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.reporter.MetricReporter;
import org.apache.flink.metrics.reporter.MetricReporterFactory;

/** A reporter that lists metrics under the names that Flink's Prometheus reporter gives them. */
public final class MetricNames implements MetricReporterFactory, MetricReporter {
  record Listed(String name, Map<String, String> labels, Metric metric) {}

  static final Queue<Listed> SEEN = new ConcurrentLinkedQueue<>();

  @Override
  public MetricReporter createMetricReporter(Properties properties) {
    return this;
  }

  @Override
  public void notifyOfAddedMetric(Metric metric, String name, MetricGroup group) {
    CharacterFilter filter = text -> text.replaceAll("[^a-zA-Z0-9:_]", "_");
    String scope = LogicalScopeProvider.castFrom(group).getLogicalScope(filter, '_');
    SEEN.add(
        new Listed(
            "flink_" + scope + "_" + filter.filterCharacters(name),
            group.getAllVariables(),
            metric));
  }

  @Override
  public void notifyOfRemovedMetric(Metric metric, String name, MetricGroup group) {}

  @Override
  public void open(MetricConfig config) {}

  @Override
  public void close() {}
}
