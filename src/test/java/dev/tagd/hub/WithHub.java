package dev.tagd.hub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Postgres;
import dev.tagd.testing.Relay;
import dev.tagd.testing.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** A test with an empty database of its own, and machines that use it. */
abstract class WithHub {
  static Postgres postgres;

  final String database = postgres.newDatabase();
  final Relay relay = new Relay(postgres.port());
  private final List<Sandbox> machines = new ArrayList<>();

  /** It reaches the hub through {@link #relay}. */
  final Sandbox laptop = machine("laptop", relay.port(), "", "");

  final Sandbox nas = machine("nas");

  @org.junit.jupiter.api.BeforeAll
  static void startServer() {
    postgres = Postgres.quick();
  }

  @org.junit.jupiter.api.AfterAll
  static void stopServer() {
    Optional.ofNullable(postgres).ifPresent(Postgres::close);
    postgres = null;
  }

  @AfterEach
  void removeMachines() {
    machines.forEach(Sandbox::close);
    relay.close();
  }

  final Sandbox machine(String name) {
    return machine(name, postgres.port(), "", "");
  }

  /** {@code before} and {@code after} are lines of its config, around the hub's section. */
  final Sandbox machine(String name, int port, String before, String after) {
    Sandbox box = new Sandbox();
    machines.add(box);
    box.configure(before + "\n" + Postgres.section(box, port, database, name) + after);
    return box;
  }

  /** Both machines have a picture, under other names, and it has these tags. */
  final void sharePicture(String... tags) {
    nas.tagd("hub", "init").ok();
    laptop.tagged("beach.jpg", "sand", tags);
    nas.write("2024/img1.jpg", "sand");
    reconcile(laptop, nas, laptop);
  }

  final List<String> sql(String text) {
    return postgres.sql(database, text);
  }

  static void reconcile(Sandbox... boxes) {
    Stream.of(boxes).forEach(box -> box.tagd("reconcile").ok());
  }

  static void edit(Sandbox box, String from, String to) {
    assertThat(box.read("../tagd.toml")).contains(from);
    box.write("../tagd.toml", box.read("../tagd.toml").replace(from, to));
  }
}
