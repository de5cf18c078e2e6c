package io.admatch.pipeline.internal.kafka;

import java.util.List;
import java.util.Properties;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.LineageUtil;
import org.apache.flink.streaming.api.lineage.LineageDataset;

/** Describes topics to Flink's lineage listeners, such as OpenLineage's. */
public final class Lineage {
  private Lineage() {}

  /**
   * Describes topics as the connector would, but without the client properties, which may hold
   * secrets.
   */
  public static List<LineageDataset> of(KafkaAccess kafka, List<String> topics) {
    Properties address = new Properties();
    address.setProperty("bootstrap.servers", kafka.servers());
    var facet =
        new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(topics), address);
    return List.of(LineageUtil.datasetOf(LineageUtil.namespaceOf(address), facet));
  }
}
