package io.admatch.deploy;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.run.LocalBroker;
import io.admatch.core.Offer;
import io.admatch.formats.internal.events.Input;
import io.admatch.pipeline.internal.live.LiveJob;
import io.admatch.replay.internal.LocalFlink;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.testing.Example;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * Runs the example through a broker and the job, and prints what Flink's Prometheus reporter then
 * shows.
 */
public final class ScrapedJob {
  private ScrapedJob() {}

  public static void main(String... arguments) {
    try {
      System.out.println(scrape(Path.of(arguments[0])));
      System.exit(0);
    } catch (Exception | AssertionError e) {
      System.err.println(ExceptionUtils.getStackTrace(e));
      System.exit(1);
    }
  }

  private static String scrape(Path folder) throws Exception {
    Deployment deployment =
        new Deployment(new LocalBroker(0, folder.resolve("kafka"), Map.of()).access(), "");
    Ran.admatch(
            "feed",
            deployment.topicFlags(),
            "--advertisers",
            Example.copy("advertisers.csv", folder))
        .succeeded();
    deployment.feed(Example.impressions());
    deployment.feed(
        List.of(
            new Input.Impression("bad", "sports", 0, -1),
            new Input.Impression(
                "sports",
                new Offer("sold", GeneratedTraffic.START + 300_000, 0, 2.0, Map.of(), null),
                null),
            new Input.Impression("next", "sports", GeneratedTraffic.START + 600_000, 0)));
    Configuration settings = LocalFlink.defaults();
    settings.setString(
        "metrics.reporter.prom.factory.class",
        "org.apache.flink.metrics.prometheus.PrometheusReporterFactory");
    settings.setString("metrics.reporter.prom.port", "9249");
    LiveJob job = new LiveJob(Ran.liveOptions(deployment.jobFlags(folder)), settings);
    settings.addAll(job.settings());
    StreamExecutionEnvironment env = LocalFlink.environment(settings);
    job.build(env, true);
    env.executeAsync("admatch");
    deployment.awaitDecided(14);
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://127.0.0.1:9249/metrics")).build(),
            HttpResponse.BodyHandlers.ofString())
        .body();
  }
}
