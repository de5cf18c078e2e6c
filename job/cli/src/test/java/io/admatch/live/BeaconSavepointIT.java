package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.admatch.formats.internal.events.AvroEvents;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Running;
import io.admatch.schema.AdvertiserTotalsV4;
import io.admatch.schema.Decision;
import io.admatch.schema.MetricsV4;
import io.admatch.schema.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Restores a savepoint in which assignments wait for their beacons. */
@Tag("extended")
class BeaconSavepointIT {
  private static final Path SAVED = Path.of("src/test/resources/beacon-savepoints");
  private static final String FORMAT = "6";
  private static final List<String> FLAGS =
      List.of(
          "--policy=planned", "--confirm-within=1h", "--clicks=counted", "--output-format=avro2");
  private static final String ROSTER =
      """
      segment,advertiser,value_per_click,contract_cpm,capacity,flight_capacity,start,end,reservation,required_tags
      s,clicks,2,0,2,,,,,for=clicks
      s,promise,0,1000,,3,2026-03-02,2026-03-03,asap,for=promise
      """;
  private static final String HEADER = "beacon,id,segment,timestamp,weight,tags\n";
  private static final String BEFORE =
      """
      ,old,s,2026-03-02T10:00:00Z,0.1,for=clicks
      CLICK,old,s,2026-03-02T10:00:01Z,,
      ,clicked-later,s,2026-03-02T10:00:02Z,0.5,for=clicks
      SHOWN,clicked-later,s,2026-03-02T10:00:03Z,,
      ,replaces-old,s,2026-03-02T10:00:04Z,0.9,for=clicks
      ,shown-later,s,2026-03-02T10:00:05Z,0.1,for=promise
      ,never-shown,s,2026-03-02T10:00:06Z,0.1,for=promise
      """;
  private static final String AFTER =
      """
      CLICK,clicked-later,s,2026-03-02T10:01:00Z,,
      SHOWN,replaces-old,s,2026-03-02T10:01:01Z,,
      SHOWN,shown-later,s,2026-03-02T10:01:02Z,,
      """;

  @TempDir Path folder;

  /** A savepoint names its topics. */
  private Deployment fed(String format, String rows) throws Exception {
    Deployment deployment =
        new Deployment(Deployment.onSharedBroker().kafka, "beacons." + format + ".");
    Ran.admatch(
            "feed",
            deployment.topicFlags(),
            "--confirm-within=1h",
            "--advertisers",
            Files.writeString(folder.resolve("orders.csv"), ROSTER),
            "--impressions",
            Files.writeString(folder.resolve("traffic.csv"), HEADER + rows))
        .succeeded();
    return deployment;
  }

  @Test
  void beaconsConfirmWhatWaitedAndTheRestIsWithdrawn() throws Exception {
    Deployment deployment = fed(FORMAT, BEFORE + AFTER);
    FileUtils.copyDirectory(
        SAVED.resolve(FORMAT).toFile(), folder.resolve("state/released").toFile());
    Ran.admatch(
            "run",
            deployment.topicFlags(),
            FLAGS,
            "--checkpoint-dir",
            folder.resolve("state"),
            "--until-end",
            "--parallelism=2")
        .succeeded();

    assertThat(deployment.decisions())
        .extracting(Decision::getSequence, Decision::getImpressionId, Decision::getReplacedBy)
        .containsExactly(tuple(6L, "old", "replaces-old"), tuple(7L, "never-shown", null));
    assertThat(
            deployment.committed(deployment.topics.metrics(), AvroEvents.decoder(MetricsV4.class)))
        .filteredOn(metrics -> metrics.getScope() == Scope.PERIOD)
        .flatMap(MetricsV4::getAdvertisers)
        .extracting(
            AdvertiserTotalsV4::getShown,
            AdvertiserTotalsV4::getClicks,
            AdvertiserTotalsV4::getBilled)
        .containsExactly(tuple(3L, 1L, 2.0), tuple(1L, 0L, 1.0));
  }

  /** Run with -Dadmatch.release=NAME to add the savepoint of a new state format. */
  @Test
  @EnabledIfSystemProperty(named = "admatch.release", matches = ".+")
  void write() throws Exception {
    String format = System.getProperty("admatch.release");
    Deployment deployment = fed(format, BEFORE);
    Running job = new Running(deployment.jobFlags(folder), FLAGS, "--idle-timeout=1h");
    try (job) {
      deployment.awaitDecided(5);
    }
    ReleasedSavepointIT.keep(folder, SAVED.resolve(format));

    assertThat(SAVED.resolve(format).resolve("_metadata")).exists();
  }
}
