package io.admatch.pipeline.internal.kafka;

import java.io.Serializable;
import java.util.List;

/** The names of one deployment's topics. */
public record Topics(
    String impressions, String advertisers, String decisions, String metrics, String rejected)
    implements Serializable {

  public static final Topics DEFAULT =
      new Topics("impressions", "advertisers", "decisions", "metrics", "rejected");

  public List<String> all() {
    return List.of(impressions, advertisers, decisions, metrics, rejected);
  }

  /**
   * This deployment's topic for a default name such as "metrics". Any other name stays as it is.
   */
  public String resolve(String name) {
    int role = DEFAULT.all().indexOf(name);
    return role < 0 || all().contains(name) ? name : all().get(role);
  }
}
