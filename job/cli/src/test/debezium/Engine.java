import io.debezium.engine.ChangeEvent;
import io.debezium.engine.DebeziumEngine;
import io.debezium.engine.format.Json;
import java.io.IOException;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.common.utils.Utils;

/** Runs Debezium's embedded engine once for each properties file, and sends its events to Kafka. */
public final class Engine {
  public static void main(String... files) throws IOException {
    for (String file : files) {
      new Thread(engine(Utils.loadProps(file))).start();
    }
  }

  private static DebeziumEngine<ChangeEvent<String, String>> engine(Properties settings) {
    String topic = settings.getProperty("roster.topic");
    KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", settings.getProperty("roster.servers")),
            new StringSerializer(),
            new StringSerializer());
    return DebeziumEngine.create(Json.class)
        .using(settings)
        .notifying(
            (events, committer) -> {
              for (ChangeEvent<String, String> event : events) {
                producer.send(new ProducerRecord<>(topic, event.key(), event.value()));
                committer.markProcessed(event);
              }
              producer.flush();
              committer.markBatchFinished();
            })
        .using(
            (succeeded, message, failure) -> {
              System.err.println(message);
              if (failure != null) {
                failure.printStackTrace();
              }
              Runtime.getRuntime().halt(1);
            })
        .build();
  }
}
