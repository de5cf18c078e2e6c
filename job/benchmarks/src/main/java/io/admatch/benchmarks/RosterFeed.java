package io.admatch.benchmarks;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.core.Advertiser;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.formats.internal.events.Input;
import io.admatch.formats.internal.events.RosterEntry;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.TopicFormat;
import io.admatch.pipeline.internal.kafka.TopicReader;
import io.admatch.pipeline.internal.source.RosterKey;
import io.admatch.schema.Decision;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Publishes a book's roster, amid its traffic, to a running job whose period is open. */
final class RosterFeed {
  private static final int ROWS_AT_ONCE = 10;
  private static final Function<byte[], Decision> DECODER = AvroEvents.decoder(Decision.class);

  private RosterFeed() {}

  /** From the first row that is published until the last one wins an impression. */
  static double millis(KafkaRig rig, Book book, String... flags) throws Exception {
    KafkaRig.Staged live = rig.stage(new Load(Map.of(), Stream::empty, book.period()));
    String topic = live.topic() + "-roster";
    try (BrokerChecks brokers = new BrokerChecks(rig.access())) {
      brokers.prepare(topic, true);
    }
    String[] all =
        Stream.concat(
                Stream.of(flags),
                Stream.of("--advertisers-topic=" + topic, "--delivery=at-least-once"))
            .toArray(String[]::new);
    KafkaRig.Job job = rig.start(live, null, all);
    try (var producer = new KafkaProducer<byte[], byte[]>(rig.access().producerProperties());
        TopicReader decisions = new TopicReader(rig.access(), job.decisions())) {
      var encoder = TopicFormat.AVRO.encoder(topic);
      // One partition keeps the rows in order, so that the last one's acting shows that all do.
      Consumer<Advertiser> publish =
          terms -> {
            byte[] key = new RosterKey(Book.SEGMENT, terms.id()).toBytes();
            var unused =
                producer.send(
                    new ProducerRecord<>(
                        topic,
                        0,
                        key,
                        encoder.apply(new RosterEntry(Book.SEGMENT, terms).toAvro())));
          };
      Consumer<Input.Impression> offer =
          impression -> {
            var unused =
                producer.send(
                    new ProducerRecord<>(
                        live.topic(), 0, null, encoder.apply(impression.toAvro())));
          };
      List<Advertiser> roster = book.roster();
      Iterator<Input.Impression> traffic = book.impressions().iterator();
      awaitWin("first", publish, offer, decisions, job);
      long start = System.nanoTime();
      for (int row = 0; row < roster.size(); row++) {
        publish.accept(roster.get(row));
        if (row % ROWS_AT_ONCE == 0 && traffic.hasNext()) {
          offer.accept(traffic.next());
        }
      }
      awaitWin("last", publish, offer, decisions, job);
      return (System.nanoTime() - start) / 1e6;
    } finally {
      job.cancel();
    }
  }

  private static void awaitWin(
      String id,
      Consumer<Advertiser> publish,
      Consumer<Input.Impression> offer,
      TopicReader decisions,
      KafkaRig.Job job) {
    publish.accept(new Advertiser(id, 1, Advertiser.MAX_CAPACITY));
    Future<?> result = job.result();
    while (!result.isDone()) {
      offer.accept(
          new Input.Impression(
              Book.SEGMENT,
              new Offer(id, GeneratedTraffic.START, 1, null, Map.of(), Map.of(id, 1.0)),
              null));
      for (ConsumerRecord<byte[], byte[]> record : decisions.poll()) {
        if (id.equals(DECODER.apply(record.value()).getAdvertiser())) {
          return;
        }
      }
    }
    throw new IllegalStateException("the job has ended: " + result);
  }
}
