package io.admatch.rig;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A Postgres server on loopback that logs its changes for Debezium. */
public final class Postgres {
  public static final String USER = "postgres";

  public final int port = Cluster.freePort();
  private final Path folder;
  private final Path programs;
  private final Child server;

  /** Takes a folder that others can reach, since Postgres refuses to run as root. */
  public Postgres(Path folder) throws Exception {
    this.folder = folder;
    programs = Path.of(run(Build.tool("pg_config"), "--bindir").strip());
    assumeTrue(Files.exists(programs.resolve("initdb")), "Postgres's server is missing");
    List<String> unprivileged = List.of();
    if (System.getProperty("user.name").equals("root")) {
      run("chown", "nobody", folder);
      unprivileged =
          Ran.flatten(Build.tool("setpriv"), "--reuid=nobody", "--regid=nogroup", "--clear-groups");
    }
    run(
        unprivileged,
        programs.resolve("initdb"),
        "-Ddata",
        "-U" + USER,
        "--no-sync",
        "--no-locale");
    server =
        Child.of(
            folder,
            unprivileged,
            programs.resolve("postgres"),
            "-Ddata",
            "--port=" + port,
            "--listen_addresses=127.0.0.1",
            "--unix_socket_directories=",
            "--wal_level=logical",
            "--max_replication_slots=30",
            "--max_wal_senders=30",
            "--fsync=off");
    server.awaitOutput("ready to accept connections");
  }

  /** Runs statements, and returns the last one's rows. */
  public String sql(String statements) throws Exception {
    return run(
            programs.resolve("psql"),
            "-XAtq",
            "-h127.0.0.1",
            "-p" + port,
            "-U" + USER,
            "-c",
            statements)
        .strip();
  }

  private String run(Object... command) throws Exception {
    return Child.of(folder, command).finish().succeeded().out();
  }

  /** Waits for the clients to leave. */
  public void stop() throws Exception {
    server.stop();
  }
}
