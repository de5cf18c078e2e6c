package io.admatch.rig;

import static java.util.stream.Collectors.groupingBy;

import io.admatch.cli.internal.analysis.GeneratedTraffic;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.formats.internal.events.Input;
import io.admatch.replay.Replay;
import io.admatch.schema.Decision;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Generated traffic as files, and the decisions of an undisturbed replay of it. */
public final class Sample {
  public final GeneratedTraffic traffic;
  public final List<Input.Impression> impressions;
  public final Path advertisersFile;
  public final Path impressionsFile;

  public Sample(Path folder, int size) throws IOException {
    this(folder, size, GeneratedTraffic.Kind.PLAIN);
  }

  public Sample(Path folder, int size, GeneratedTraffic.Kind kind) throws IOException {
    traffic =
        new GeneratedTraffic(
            GeneratedTraffic.numbered(7), 5, 20, size, Duration.ofDays(1), 2, 5, kind);
    impressions = traffic.impressions().toList();
    advertisersFile = folder.resolve("advertisers.csv");
    impressionsFile = folder.resolve("impressions.csv");
    try (OutputFolder files = new OutputFolder(folder, TrafficFiles.NAMES, false)) {
      TrafficFiles.write(files, "", traffic.roster(), impressions.stream());
      files.commit();
    }
  }

  /** One of a number of equal parts of the impressions, from 0. */
  public List<Input.Impression> part(int index, int parts) {
    int size = impressions.size();
    return impressions.subList(size * index / parts, size * (index + 1) / parts);
  }

  public Map<String, List<Decision>> replayed(String policy) {
    return replayed(policy, 1);
  }

  public Map<String, List<Decision>> replayed(String policy, long seed) {
    return bySegment(
        Replay.run(advertisersFile, impressionsFile, "--seed=" + seed, "--policy=" + policy)
            .decisions());
  }

  public static Map<String, List<Decision>> bySegment(List<Decision> decisions) {
    return decisions.stream().collect(groupingBy(Decision::getSegment));
  }
}
