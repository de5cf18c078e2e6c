package io.admatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.admatch.cli.internal.terminal.Failures;
import io.admatch.cli.internal.terminal.MemoryWatch;
import io.admatch.cli.internal.terminal.StandardOutput;
import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import io.admatch.pipeline.internal.live.Parsers;
import io.admatch.pipeline.internal.live.SettingsFile;
import io.admatch.pipeline.internal.live.Version;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The command line's entry point. */
@Command(
    name = "admatch",
    description =
        "Allocates a publisher's ad impressions to orders as they arrive. Start with docs/guide.md.",
    footer = "%nExit status: 0 done, 1 failed, 2 wrong call or unusable input.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    subcommands = {
      DemoCommand.class,
      CheckCommand.class,
      ForecastCommand.class,
      ReplayCommand.class,
      RunCommand.class,
      BrokerCommand.class,
      FeedCommand.class,
      RecordCommand.class,
      ReportCommand.class,
      CompareCommand.class,
      BoundsCommand.class
    })
public final class Admatch {
  private static final String VERBOSE = "--verbose";
  private static final int FAILED = 1;
  private static final int UNUSABLE = 2;

  @Option(
      names = VERBOSE,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show Flink's and Kafka's logs, and stack traces.")
  private boolean verbose;

  private Admatch() {}

  public static void main(String... arguments) {
    // Log4j reads these properties when the first class with a logger is loaded, which parsing the
    // arguments would do.
    if (Arrays.asList(arguments).contains(VERBOSE)) {
      System.setProperty("admatch.log.level", "info");
    }
    // The other commands put the job's warnings in their summary. The user of run can learn of them
    // only from the log.
    if (Arrays.stream(arguments)
        .filter(word -> !word.startsWith("-"))
        .limit(1)
        .anyMatch("run"::equals)) {
      System.setProperty("admatch.log.live", "warn");
    }
    MemoryWatch.start(FAILED);
    StandardOutput out = new StandardOutput();
    PrintWriter err = utf8(new FileOutputStream(FileDescriptor.err));
    int status = run(utf8(out), err, arguments);
    out.writeFailure().ifPresent(reason -> err.println("admatch: standard output: " + reason));
    System.exit(status == 0 && out.writeFailure().isPresent() ? FAILED : status);
  }

  private static PrintWriter utf8(OutputStream stream) {
    return new PrintWriter(stream, true, UTF_8);
  }

  /** Runs a command, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    Admatch admatch = new Admatch();
    CommandLine parser = Parsers.of(admatch).setOut(out).setErr(err);
    parser.setParameterExceptionHandler((error, given) -> wrongCall(error, err, given.length == 0));
    parser.setExecutionExceptionHandler((error, command, parsed) -> admatch.failed(error, err));
    try {
      return parser.execute(SettingsFile.expand(parser, arguments));
    } catch (UnusableInputException | OutOfMemoryError e) {
      return admatch.failed(e, err);
    } finally {
      out.flush();
    }
  }

  private static int wrongCall(ParameterException error, PrintWriter err, boolean bare) {
    if (bare) {
      error.getCommandLine().usage(err);
    } else {
      err.println("admatch: " + Texts.firstLine(error));
      CommandLine.UnmatchedArgumentException.printSuggestions(error, err);
      err.println("See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
    return UNUSABLE;
  }

  private int failed(Throwable error, PrintWriter err) {
    if (verbose) {
      error.printStackTrace(err);
    }
    Throwable cause = Failures.causeToReport(error);
    err.println("admatch: " + Failures.describe(cause));
    return cause instanceof UnusableInputException ? UNUSABLE : FAILED;
  }
}
