package io.admatch.cli;

import io.admatch.cli.internal.analysis.Bounds;
import io.admatch.cli.internal.analysis.HardInstance;
import io.admatch.cli.internal.output.OutputFolder;
import io.admatch.cli.internal.output.TrafficFiles;
import io.admatch.cli.internal.terminal.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "bounds", description = "Recomputes the paper's results with admatch's own code.")
final class BoundsCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write each example to a folder in DIR, as files that replay reads.")
  private @Nullable Path folder;

  @Mixin private OverwriteOption overwrite = new OverwriteOption();

  @Override
  public Integer call() throws IOException {
    if (folder != null) {
      writeInstances(folder);
    }
    TextTable table = new TextTable(2, "Result", "Figure", "admatch", "Paper");
    String previous = "";
    for (Bounds.Finding finding : Bounds.compute()) {
      String result = finding.result().equals(previous) ? "" : finding.result();
      table.add(result, finding.figure(), finding.text(), finding.claim());
      previous = finding.result();
    }
    table.print(out());
    out().println();
    out().println("The paper: Charikar, Henzinger and Nguyen, Online Bipartite Matching with");
    out().println("Decomposable Weights. Figures for randomized policies are means over seeds.");
    if (folder != null) {
      out().println("The examples are in " + folder);
    }
    return 0;
  }

  private void writeInstances(Path target) throws IOException {
    List<HardInstance> instances = Bounds.instances();
    List<String> names =
        instances.stream()
            .flatMap(instance -> TrafficFiles.NAMES.stream().map(n -> instance.name() + "/" + n))
            .toList();
    try (OutputFolder output = new OutputFolder(target, names, overwrite.allowed)) {
      for (HardInstance instance : instances) {
        TrafficFiles.write(
            output,
            instance.name() + "/",
            Map.of(instance.name(), instance.orders()),
            instance.impressions().stream());
      }
      output.commit();
    }
  }
}
