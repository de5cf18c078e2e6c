package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Lets options come from a properties file. One given as a flag wins. */
public final class SettingsFile {
  private static final String OPTION = "--config";
  private static final String FIELD = "field.";

  /** Declared for the parser and the help; {@link #expand} has acted on it by then. */
  @Option(
      names = OPTION,
      paramLabel = "FILE",
      description =
          "A settings file with lines such as policy=planned. Start from deploy/publisher.properties. Flags win over the file.")
  @Nullable Path file;

  /** Returns the arguments with the file's settings among them. */
  public static String[] expand(CommandLine root, String... arguments) {
    List<String> given = Arrays.asList(arguments);
    int at =
        IntStream.range(0, given.size())
            .filter(i -> names(given.get(i), OPTION))
            .findFirst()
            .orElse(-1);
    if (at < 0 || (given.get(at).equals(OPTION) && at + 1 == given.size())) {
      return arguments;
    }
    Path path =
        Path.of(
            given.get(at).equals(OPTION)
                ? given.get(at + 1)
                : given.get(at).substring(OPTION.length() + 1));
    CommandLine command = root.getSubcommands().getOrDefault(given.get(0), root);
    List<String> added = new ArrayList<>();
    for (Map.Entry<String, String> setting : Parsers.properties(path).entrySet()) {
      String option = optionFor(setting.getKey());
      if (!takes(command, option)) {
        // One file can serve several commands, but a name that none of them knows is a typo.
        if (root.getSubcommands().values().stream().noneMatch(other -> takes(other, option))) {
          throw new UnusableInputException(
              path + ": unknown setting " + Texts.quote(setting.getKey()));
        }
      } else if (!isOverruled(option, given)) {
        added.add(asFlag(setting.getKey(), setting.getValue()));
      }
    }
    // The settings go ahead of the flags, so that a later --field replaces the file's.
    List<String> expanded = new ArrayList<>(given);
    expanded.addAll(command.equals(root) ? 0 : 1, added);
    return expanded.toArray(String[]::new);
  }

  /** The option that a setting stands for, such as {@code --field} for {@code field.weight}. */
  static String optionFor(String setting) {
    return setting.startsWith(FIELD) ? "--field" : "--" + setting;
  }

  static String asFlag(String setting, String value) {
    String field = setting.startsWith(FIELD) ? setting.substring(FIELD.length()) + "=" : "";
    return optionFor(setting) + "=" + field + value.strip();
  }

  /**
   * Whether the flags already give an option. The option {@code --field} is repeatable, so a flag
   * replaces only the path of its own field.
   */
  static boolean isOverruled(String option, List<String> flags) {
    return !option.equals("--field") && flags.stream().anyMatch(flag -> names(flag, option));
  }

  static boolean takes(CommandLine command, String option) {
    return command.getCommandSpec().optionsMap().containsKey(option);
  }

  private static boolean names(String argument, String option) {
    return argument.equals(option) || argument.startsWith(option + "=");
  }
}
