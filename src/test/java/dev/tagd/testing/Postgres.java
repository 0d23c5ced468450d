package dev.tagd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A real PostgreSQL on loopback, with a role that owns its databases and has no other rights. */
public final class Postgres implements AutoCloseable {
  public static final String PASSWORD = "s3cret-of-the-hub";

  private final Path programs = programs();
  private final Sandbox home = new Sandbox();
  private final int port = Sandbox.io(Machine::freePort);
  private Process server;
  private int databases;

  /** {@code settings} are more lines for its config. */
  public Postgres(String settings) {
    // The server refuses to run as root.
    home.sh("chmod 755 ..; [ $(id -u) != 0 ] || chown nobody .").ok();
    home.sh(
            String.join(
                " ",
                asOwner(
                    "initdb",
                    "-D",
                    "data",
                    "-U",
                    "admin",
                    "-E",
                    "UTF8",
                    "--no-locale",
                    "--no-sync")))
        .ok();
    home.write(
        "data/pg_hba.conf",
        "host all admin 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\nlocal all all scram-sha-256\n");
    home.write(
        "data/postgresql.conf",
        "listen_addresses = '127.0.0.1'\nport = "
            + port
            + "\nunix_socket_directories = '"
            + socketFolder()
            + "'\n"
            + settings
            + "\n");
    start();
    sql("postgres", "CREATE ROLE tagd LOGIN PASSWORD '" + PASSWORD + "'");
  }

  /** One that does not wait for the disk. It still outlasts SIGKILL. */
  public static Postgres quick() {
    return new Postgres("fsync = off\ndynamic_shared_memory_type = mmap");
  }

  public int port() {
    return port;
  }

  public String socketFolder() {
    return home.at(".").text();
  }

  /** Where its files are, and where its programs can be run. */
  public Sandbox home() {
    return home;
  }

  /** Makes an empty database, and returns its name. */
  public String newDatabase() {
    String name = "hub" + ++databases;
    sql("postgres", "CREATE DATABASE " + name + " OWNER tagd");
    return name;
  }

  /** The {@code [hub]} section for a machine, which reaches the server through some port. */
  public static String section(Sandbox box, int port, String database, String machine) {
    box.write("../hub-password", PASSWORD + "\n");
    Sandbox.io(
        () ->
            Files.setPosixFilePermissions(
                box.path("../hub-password"), PosixFilePermissions.fromString("rw-------")));
    return "[hub]\nurl = \"postgresql://tagd@127.0.0.1:"
        + port
        + "/"
        + database
        + "\"\npassword_file = \"hub-password\"\nmachine = \""
        + machine
        + "\"\n";
  }

  /** Runs SQL as the administrator, and returns the first column of any rows. */
  public List<String> sql(String database, String text) {
    return Sandbox.io(
        () -> {
          try (Connection connection = connect(database);
              java.sql.Statement statement = connection.createStatement()) {
            List<String> rows = new ArrayList<>();
            if (statement.execute(text)) {
              for (java.sql.ResultSet result = statement.getResultSet(); result.next(); ) {
                rows.add(result.getString(1));
              }
            }
            return rows;
          }
        });
  }

  public Connection connect(String database) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=admin&sslmode=disable");
  }

  /** All that a database holds, from pg_dump. */
  public String dump(String database) {
    return home.sh(client("pg_dump", database)).ok().out();
  }

  public void restore(String database, String dump) {
    sql(database, "DROP SCHEMA IF EXISTS tagd CASCADE");
    home.write("../dump.sql", dump);
    home.sh(client("psql", database) + " -q -v ON_ERROR_STOP=1 -f ../dump.sql").ok();
  }

  public void start() {
    server = home.spawn(asOwner("postgres", "-D", "data"));
    Machine.eventually(
        () ->
            org.assertj.core.api.Assertions.assertThatCode(() -> connect("postgres").close())
                .as(home.read("../log"))
                .doesNotThrowAnyException());
  }

  /** Sends SIGKILL to all its processes. */
  public void kill() {
    home.sh("kill -STOP " + server.pid()).ok();
    List<ProcessHandle> children = server.descendants().toList();
    children.forEach(ProcessHandle::destroyForcibly);
    server.destroyForcibly().onExit().join();
    // Where nothing reaps orphans they stay as zombies, which have no command.
    Machine.eventually(
        () -> assertThat(children).allMatch(child -> child.info().command().isEmpty()));
  }

  @Override
  public void close() {
    if (server.isAlive()) {
      // SIGINT is its fast shutdown, which gives the shared memory back.
      home.sh("kill -INT " + server.pid());
      server.onExit().join();
    }
    home.close();
  }

  private String client(String program, String database) {
    return programs.resolve(program) + " -h 127.0.0.1 -p " + port + " -U admin " + database;
  }

  private String[] asOwner(String program, String... args) {
    List<String> words = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      words.addAll(List.of("setpriv", "--reuid=nobody", "--regid=65534", "--clear-groups"));
    }
    words.add(programs.resolve(program).toString());
    words.addAll(List.of(args));
    return words.toArray(String[]::new);
  }

  /** Debian keeps them out of the PATH, in a folder for each version. */
  private static Path programs() {
    Optional<Path> found =
        Machine.find("initdb")
            .or(
                () ->
                    IntStream.range(15, 30)
                        .mapToObj(
                            version -> Path.of("/usr/lib/postgresql/" + version + "/bin/initdb"))
                        .filter(Files::isExecutable)
                        .findFirst());
    Machine.require(found.isPresent(), "PostgreSQL 15 or newer is not installed");
    return Sandbox.io(() -> found.orElseThrow().toRealPath().getParent());
  }
}
