package io.admatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.admatch.rig.Build;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A reader who has only the archive can follow every link of its pages. */
class ArchiveLinksIT {
  private static final Pattern LINK = Pattern.compile("\\]\\(([^)#]*)(?:#([^)]*))?\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(Build.DISTRIBUTION)) {
      return files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
    }
  }

  private static String proseOf(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** The anchors that GitHub and most other viewers give to a page's headings. */
  private static List<String> anchorsOf(Path page) throws IOException {
    return HEADING
        .matcher(proseOf(page))
        .results()
        .map(
            heading ->
                heading
                    .group(1)
                    .toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\w -]", "")
                    .replace(' ', '-'))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndAHeadingInTheArchive(Path page) throws IOException {
    for (var link : LINK.matcher(proseOf(page)).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1)).normalize();

      assertThat(target).as(link.group()).exists().startsWith(Build.DISTRIBUTION);
      if (link.group(2) != null) {
        assertThat(anchorsOf(target)).as(link.group()).contains(link.group(2));
      }
    }
  }
}
