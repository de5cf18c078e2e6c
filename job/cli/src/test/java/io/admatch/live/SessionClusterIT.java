package io.admatch.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.admatch.rig.Build;
import io.admatch.rig.Child;
import io.admatch.rig.Cluster;
import io.admatch.rig.Deployment;
import io.admatch.rig.Ran;
import io.admatch.rig.Sample;
import io.admatch.rig.ZooKeeper;
import java.io.IOException;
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
  private static String runOverRest(Cluster cluster, Map<String, Object> request) throws Exception {
    String body = new ObjectMapper().writeValueAsString(request);
    return cluster.send(
        cluster
            .request("/jars/job.jar/run")
            .timeout(Child.PATIENCE)
            .POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private static String submitOverRest(Cluster cluster, Map<String, Object> request)
      throws Exception {
    String answer = runOverRest(cluster, request);
    assertThat(answer).contains("jobid");
    return new ObjectMapper().readTree(answer).get("jobid").asText();
  }

  /** Returns a folder for {@code web.upload.dir} in which the cluster jar has been uploaded. */
  private String uploads() throws IOException {
    Path uploads = folder.resolve("uploads");
    FileUtils.copyFile(Cluster.JAR.toFile(), uploads.resolve("flink-web-upload/job.jar").toFile());
    return uploads.toString();
  }

  @Test
  void aSubmissionOverRestFailsWhileKafkaIsDownEvenWithHighAvailability() throws Exception {
    try (ZooKeeper zooKeeper = new ZooKeeper(folder);
        Cluster cluster =
            new Cluster(
                folder,
                Cluster.OWN_VERSION,
                Map.of(
                    "web.upload.dir",
                    uploads(),
                    "high-availability.type",
                    "zookeeper",
                    "high-availability.zookeeper.quorum",
                    zooKeeper.address(),
                    "high-availability.storageDir",
                    "file:" + folder.resolve("ha")))) {
      cluster.startSession().awaitOutput("Successfully recovered 0 persisted");
      List<String> flags =
          List.of(
              "--bootstrap-servers=127.0.0.1:" + Cluster.freePort(),
              "--checkpoint-dir=" + folder.resolve("state"));

      Deployment.eventually(() -> cluster.get("/overview"), answer -> answer.contains("slots"));
      assertThat(runOverRest(cluster, Map.of("programArgsList", flags))).contains("errors");
      assertThat(cluster.logs()).contains("cannot reach Kafka").doesNotContain("Waiting for Kafka");
    }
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
    // Caches hold classes softly, and a JVM lets go of those only when it is short of memory.
    String eager = "-XX:SoftRefLRUPolicyMSPerMB=0";
    Map<String, String> settings =
        Map.of(
            "env.java.opts.jobmanager", eager,
            "env.java.opts.taskmanager", eager,
            "web.upload.dir", uploads());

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
                  cluster, Map.of("programArgsList", flags, "savepointPath", checkpoint));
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
