package io.admatch.benchmarks;

import io.admatch.formats.internal.events.Input;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.schema.Decision;
import io.admatch.schema.Impression;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.formats.avro.AvroDeserializationSchema;
import org.apache.flink.formats.avro.AvroSerializationSchema;
import org.apache.flink.formats.avro.typeutils.AvroTypeInfo;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;

/** The job that a tutorial would give: flink-avro's serializers, default settings and no logic. */
final class StockJob extends KeyedProcessFunction<String, Impression, Decision> {
  private static final long serialVersionUID = 1;

  private final PassThrough volume;

  private StockJob(PassThrough volume) {
    this.volume = volume;
  }

  static JobClient start(String servers, String from, String to, Path state, PassThrough volume)
      throws Exception {
    Configuration settings =
        LocalFlink.defaults()
            .set(CoreOptions.DEFAULT_PARALLELISM, 2)
            // A failure would otherwise repeat for ever, unseen.
            .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(5))
            .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + state);
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    KafkaSource<Impression> source =
        KafkaSource.<Impression>builder()
            .setBootstrapServers(servers)
            .setTopics(from)
            .setBounded(OffsetsInitializer.latest())
            .setValueOnlyDeserializer(AvroDeserializationSchema.forSpecific(Impression.class))
            .build();
    KafkaSink<Decision> sink =
        KafkaSink.<Decision>builder()
            .setBootstrapServers(servers)
            .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
            .setTransactionalIdPrefix(to)
            // The default of an hour is more than a broker allows.
            .setProperty("transaction.timeout.ms", "900000")
            .setRecordSerializer(
                KafkaRecordSerializationSchema.<Decision>builder()
                    .setTopic(to)
                    .setValueSerializationSchema(
                        AvroSerializationSchema.forSpecific(Decision.class))
                    .build())
            .build();
    env.fromSource(source, WatermarkStrategy.noWatermarks(), "impressions")
        .keyBy(Impression::getSegment, Types.STRING)
        .process(new StockJob(volume), new AvroTypeInfo<>(Decision.class))
        .sinkTo(sink);
    return env.executeAsync();
  }

  @Override
  public void processElement(Impression impression, Context context, Collector<Decision> out) {
    volume.emit(
        new Input.Impression(
            impression.getId(),
            impression.getSegment(),
            impression.getTimestamp().toEpochMilli(),
            impression.getWeight()),
        out);
  }
}
