package io.admatch.cli;

import static java.util.Objects.requireNonNull;

import io.admatch.cli.internal.terminal.Figures;
import io.admatch.formats.internal.values.Note;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, with the streams that the parser was given. */
abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  final PrintWriter out() {
    return requireNonNull(spec).commandLine().getOut();
  }

  final PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }

  final int statusByWarnings(boolean strict, List<Note> notes) {
    long warnings = notes.stream().filter(Note::isWarning).count();
    if (strict && warnings > 0) {
      err().println("admatch: --strict, and " + Figures.count(warnings, "warning"));
      return 1;
    }
    return 0;
  }

  /** The exit status of a command that has done its work. */
  final int statusByRejections(boolean strict, long rejected) {
    if (strict && rejected > 0) {
      err().println("admatch: --strict, and " + Figures.count(rejected, "row") + " rejected");
      return 1;
    }
    return 0;
  }
}
