package io.admatch.cli;

import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.cli.internal.terminal.StopSignal;
import io.admatch.pipeline.internal.kafka.BrokerChecks;
import io.admatch.pipeline.internal.kafka.Topics;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "broker",
    description =
        "Runs a Kafka broker for trials, which only this machine can reach, until Ctrl-C.",
    footer = "%nExample:%n  admatch broker --port 9092 --dir kafka-data")
final class BrokerCommand extends Subcommand {
  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The port to listen on, where 0 picks a free one. Default: 9092.")
  private int port = 9092;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      required = true,
      description = "Where topics are kept. They are still there at the next start.")
  private Path folder = Path.of("");

  @Override
  public Integer call() throws Exception {
    try (StopSignal stop = new StopSignal();
        LocalBroker broker = new LocalBroker(port, folder, Map.of())) {
      try (BrokerChecks checks = new BrokerChecks(broker.access())) {
        Topics.DEFAULT
            .all()
            .forEach(t -> checks.prepare(t, t.equals(Topics.DEFAULT.advertisers())));
      }
      out().println("Kafka is ready on " + broker.address() + ". Ctrl-C stops it.");
      stop.await();
    }
    return 0;
  }
}
