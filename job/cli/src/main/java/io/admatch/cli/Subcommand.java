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

/**
 * The base of all commands. It gives them the parser's output streams and the exit status under
 * {@code --strict}.
 */
abstract class Subcommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  final PrintWriter out() {
    return requireNonNull(spec).commandLine().getOut();
  }

  final PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }

  /** The exit status of a command that has done its work: 1 if --strict met a warning. */
  final int statusByWarnings(boolean strict, List<Note> notes) {
    long warnings = notes.stream().filter(Note::isWarning).count();
    return strict && warnings > 0 ? failStrict(Figures.count(warnings, "warning")) : 0;
  }

  /** The exit status of a command that has done its work: 1 if --strict met a rejected row. */
  final int statusByRejections(boolean strict, long rejected) {
    return strict && rejected > 0 ? failStrict(Figures.count(rejected, "row") + " rejected") : 0;
  }

  final int failStrict(String reason) {
    err().println("admatch: --strict, and " + reason);
    return 1;
  }
}
