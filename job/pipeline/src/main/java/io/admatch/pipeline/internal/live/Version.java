package io.admatch.pipeline.internal.live;

import io.admatch.core.internal.snapshot.SavedPeriod;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine.IVersionProvider;

/**
 * What {@code --version} prints. Every release has the same Maven version, so the commit and the
 * format of saved state tell them apart.
 */
public final class Version implements IVersionProvider {
  @Override
  public String[] getVersion() throws IOException {
    Properties build = new Properties();
    // The build writes this file only in a git checkout.
    try (InputStream in = Version.class.getResourceAsStream("/io/admatch/build.properties")) {
      if (in != null) {
        build.load(in);
      }
    }
    return new String[] {
      "admatch " + Version.class.getPackage().getImplementationVersion(),
      "commit "
          + build.getProperty("git.commit.id.abbrev", "unknown")
          + (Boolean.parseBoolean(build.getProperty("git.dirty")) ? " with changes" : ""),
      "state format " + SavedPeriod.FORMAT
    };
  }
}
