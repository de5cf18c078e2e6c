package io.admatch.pipeline.internal.live;

import io.admatch.formats.internal.values.Texts;
import io.admatch.formats.internal.values.UnusableInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/**
 * The jar's options from Flink's configuration and from the environment, for services that allow a
 * job neither arguments nor local files. The option {@code --confirm-within} is {@code
 * admatch.confirm-within} in the first, and {@code ADMATCH_CONFIRM_WITHIN} in the second.
 */
public final class ClusterSettings {
  private static final String KEY_PREFIX = "admatch.";
  private static final String VARIABLE_PREFIX = "ADMATCH_";

  /** Flink's logs and UI hide the value of every key that has the word "secret" in it. */
  private static final String SECRETS = "secrets.";

  /** Kubernetes sets such variables in every pod for a service whose name begins with admatch. */
  private static final Pattern SERVICE_LINK = Pattern.compile(".*_(SERVICE_HOST|PORT(_.*)?)");

  private final CommandLine parser = Parsers.of(new LiveOptions());

  /**
   * A setting in the form of an argument, such as {@code --zone=UTC} for the option {@code --zone}.
   */
  private record Flag(String option, String argument) {}

  /** The environment is read last, so that its settings replace those of the configuration. */
  private final List<Flag> flags = new ArrayList<>();

  private final Map<String, String> kafkaProperties = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public ClusterSettings(Map<String, String> flinkConfiguration, Map<String, String> environment) {
    new TreeMap<>(flinkConfiguration)
        .forEach(
            (key, value) -> {
              if (key.startsWith(KEY_PREFIX)
                  && !addIfKnown(key.substring(KEY_PREFIX.length()), value, key)) {
                throw new UnusableInputException(
                    "Flink's configuration has the unknown setting %s. A property of Kafka's clients goes under %s%s"
                        .formatted(Texts.quote(key), KEY_PREFIX, SECRETS));
              }
            });
    new TreeMap<>(environment)
        .forEach(
            (variable, value) -> {
              // Other programs share the environment, so an unknown variable is no error.
              if (variable.startsWith(VARIABLE_PREFIX)
                  && !addIfKnown(settingOf(variable), value, variable)
                  && !SERVICE_LINK.matcher(variable).matches()) {
                warnings.add(
                    "Warning: The environment variable %s names no option, and is not used."
                        .formatted(Texts.quote(variable)));
              }
            });
  }

  /**
   * A variable's name can hold neither a dot nor a hyphen. So an underscore stands for a hyphen in
   * an option, for a dot in a Kafka property, and for itself in a field such as exchange_cpm.
   */
  private static String settingOf(String variable) {
    String name = variable.substring(VARIABLE_PREFIX.length()).toLowerCase(Locale.ROOT);
    return name.startsWith("field_")
        ? name.replaceFirst("_", ".")
        : name.replace('_', name.startsWith("secrets_") ? '.' : '-');
  }

  /**
   * Adds a setting if it is known, and returns whether it was.
   *
   * @param place the key or the variable that the setting came from, for messages
   */
  private boolean addIfKnown(String setting, String value, String place) {
    if (setting.startsWith(SECRETS)) {
      kafkaProperties.put(setting.substring(SECRETS.length()), value);
      return true;
    }
    String option = SettingsFile.optionFor(setting);
    if (!SettingsFile.takes(parser, option)) {
      return false;
    }
    String flag = SettingsFile.asFlag(setting, value);
    try {
      parser.parseArgs(flag);
    } catch (ParameterException e) {
      throw new UnusableInputException(place + ": " + Texts.firstLine(e));
    }
    flags.removeIf(earlier -> SettingsFile.isOverruled(earlier.option(), List.of(flag)));
    flags.add(new Flag(option, flag));
    return true;
  }

  /** Returns the jar's arguments, after the settings that they do not overrule. */
  public String[] mergedWith(String... arguments) {
    List<String> given = List.of(arguments);
    List<String> all = new ArrayList<>();
    flags.stream()
        .filter(flag -> !SettingsFile.isOverruled(flag.option(), given))
        .forEach(flag -> all.add(flag.argument()));
    all.addAll(given);
    return all.toArray(String[]::new);
  }

  /** The properties for Kafka's clients and the schema registry, which may be secret. */
  public Map<String, String> kafkaProperties() {
    return kafkaProperties;
  }

  public List<String> warnings() {
    return warnings;
  }
}
