package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one job after another leaves behind on a session cluster. */
@Tag("slow")
class SessionClusterIT {
  private static final int JOBS = 6;

  @TempDir Path folder;

  /** As the Kubernetes operator submits a session job: {@code main} runs on the JobManager. */
  private static String submitOverRest(Cluster cluster, String jar, Map<String, Object> request)
      throws Exception {
    ObjectMapper json = new ObjectMapper();
    String answer =
        cluster.send(
            cluster
                .request("/jars/" + jar + "/run")
                .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(request))));
    assertThat(answer).contains("jobid");
    return json.readTree(answer).get("jobid").asText();
  }

  private long classLoadersOfJobs(Child process) throws Exception {
    return Child.of(folder, Child.JAVA.resolveSibling("jcmd"), process.pid(), "GC.class_histogram")
        .finish()
        .succeeded()
        .out()
        .lines()
        .filter(line -> line.endsWith("org.apache.flink.util.ChildFirstClassLoader"))
        .mapToLong(line -> Long.parseLong(line.strip().split(" +", -1)[1]))
        .sum();
  }

  @Test
  void cancelledJobsLeaveTheirCheckpointAndNoClassLoaderOrFalseAlarm() throws Exception {
    Sample sample = new Sample(folder, JOBS * 100);
    Deployment deployment = Deployment.onSharedBroker();
    deployment.publish(sample.traffic.roster());
    List<String> flags = Ran.flatten(deployment.jobFlags(folder), "--allowed-lateness=1h");
    Path uploads = folder.resolve("uploads");
    FileUtils.copyFile(Cluster.JAR.toFile(), uploads.resolve("flink-web-upload/job.jar").toFile());
    // Caches hold classes softly, and a JVM lets go of those only when it is short of memory.
    String eager = "-XX:SoftRefLRUPolicyMSPerMB=0";
    Map<String, String> settings =
        Map.of(
            "env.java.opts.jobmanager", eager,
            "env.java.opts.taskmanager", eager,
            "web.upload.dir", uploads.toString());

    try (Cluster cluster = new Cluster(folder, Cluster.OWN_VERSION, settings)) {
      Files.write(
          cluster.conf().resolve("log4j-console.properties"),
          Files.readAllBytes(Build.ROOT.resolve("deploy/log4j-filter.properties")),
          StandardOpenOption.APPEND);
      Child jobManager = cluster.startSession();
      Child taskManager = cluster.startTaskManager();
      String id = cluster.submit(Cluster.JAR, flags);
      assertThat(classLoadersOfJobs(jobManager)).isOne();
      for (int job = 1; job <= JOBS; job++) {
        deployment.feed(sample.part(job - 1, JOBS));
        deployment.awaitDecided(job * 100);
        cluster.cancel(id);
        if (job < JOBS) {
          String checkpoint = "file:" + Cluster.newestCheckpoint(folder.resolve("state"));
          id =
              submitOverRest(
                  cluster,
                  "job.jar",
                  Map.of("programArgsList", flags, "savepointPath", checkpoint));
        }
      }

      assertThat(Sample.bySegment(deployment.decisions())).isEqualTo(sample.replayed("doubling"));
      // The JDK itself keeps the first job's for a timer thread, and the last job's in a cache.
      Deployment.eventually(() -> classLoadersOfJobs(jobManager), loaders -> loaders <= 2);
      Deployment.eventually(() -> classLoadersOfJobs(taskManager), loaders -> loaders <= 2);
      assertThat(cluster.logs())
          .doesNotContain(
              "java.lang.NoClassDefFoundError: org/apache/kafka",
              "closed classloader",
              "Event time stands still",
              "Name collision");
    }
  }
}
