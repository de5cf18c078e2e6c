package io.admatch.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.cli.Admatch;
import io.admatch.pipeline.internal.live.LiveOptions;
import io.admatch.pipeline.internal.live.Parsers;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;

/** What a command printed, and its exit status. */
public record Ran(int status, String out, String err) {

  /** Runs a command in this JVM. Arguments may be lists of arguments. */
  public static Ran admatch(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Admatch.run(
            new PrintWriter(out), new PrintWriter(err), flatten(arguments).toArray(String[]::new));
    return new Ran(status, out.toString(), err.toString());
  }

  public static LiveOptions liveOptions(Object... flags) {
    return Parsers.parse(new LiveOptions(), flatten(flags).toArray(String[]::new));
  }

  public static List<String> flatten(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(argument -> argument instanceof List<?> list ? list.stream() : Stream.of(argument))
        .map(Object::toString)
        .toList();
  }

  public Ran succeeded() {
    assertThat(status).as("exit status, after:%n%s%n%s", out, err).isZero();
    return this;
  }
}
