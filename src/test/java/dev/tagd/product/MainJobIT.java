package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The real process, started through the launcher. */
class MainJobIT extends Sandboxed {
  @Test
  void aDroppedInCopyIsHashedTaggedByRuleMergedAndCounted() throws Exception {
    box.configure("[reconcile]\nschedule = \"200ms\"");
    box.write("../tagrc", "/--s(?P<season>\\d+)e/");
    box.write("films/original.mp4", "abc");
    box.write("films/.fstags", "original.mp4 favourite\n");
    Process daemon = box.spawnDaemon();
    box.sh("tagd sync; mkdir inbox; cp films/original.mp4 inbox/show--s02e03.mp4").ok();
    Machine.eventually(
        () ->
            assertThat(box.unrecorded("inbox/.fstags"))
                .isEqualTo("\"show--s02e03.mp4\" favourite\n"));
    assertThat(box.sh("tagd ls --json inbox").ok().out())
        .isEqualTo(
            "{\"path\":\""
                + box.at("inbox/show--s02e03.mp4")
                + "\",\"size\":3,\"hash\":\"sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad\",\"tags\":[{\"name\":\"favourite\",\"origin\":\"own\"},{\"name\":\"season\",\"value\":2,\"origin\":\"rule\"}]}\n");
    Machine.eventually(
        () ->
            assertThat(
                    Stream.of(
                            "tagd_files",
                            "tagd_duplicate_groups",
                            "tagd_hashed_bytes_total",
                            "tagd_tag_changes_total{cause=\"merge\"}")
                        .map(box::metric))
                .containsExactly(2.0, 1.0, 6.0, 1.0));
    box.sh("tagd run").fails(2, "already running");
    assertStops(daemon);
    assertThat(box.sh("tagd scan --json").ok().json().get(0).number("hashed_files")).isZero();
  }

  @Test
  void itNeedsNoConfigAndStopsInTheMiddleOfAHugeFile() throws Exception {
    box.environment().keySet().removeIf(name -> name.startsWith("TAGD_"));
    try (java.io.RandomAccessFile sparse =
        new java.io.RandomAccessFile(box.path("huge").toFile(), "rw")) {
      sparse.setLength(200L << 30);
    }
    Process daemon =
        box.spawn("sh", Sandbox.LAUNCHER.toString(), "run", "--metrics", "127.0.0.1:0", ".");
    Machine.eventually(
        () -> assertThat(box.status().text("daemon")).as(box.read("../log")).isEqualTo("true"));
    Machine.eventually(() -> assertThat(box.metric("tagd_hashed_bytes_total")).isPositive());
    box.write("small", "abc");
    Machine.eventually(
        () -> assertThat(box.tagd("ls", "--json", "small").out()).contains("sha256:ba78"));
    assertStops(daemon);
    assertThat(box.exists("../.local/state/tagd/index.db")).isTrue();
  }

  @Test
  void namesThatAreNotAsciiOrNotUtf8PassThroughTheCommandLineUnderTheCLocale() {
    box.environment().put("LANG", "C");
    assertThat(
            box.sh(
                    "odd=$(printf 'caf\\303\\251 \\351'); mkdir \"$odd\"; cd \"$odd\"; echo 1 > \"$odd\"; tagd tag \"$odd\" x; tagd find x")
                .ok()
                .out())
        .isEqualTo(box.at("café \udce9/café \udce9") + "\n");
  }

  @Test
  void theLauncherSaysWhenJavaIsMissingOrTooOld() {
    box.sh("JAVA_HOME=/nonexistent tagd status").fails(2, "no Java in it", "17 or newer");
    box.write("../old/release", "JAVA_VERSION=\"11.0.2\"\n");
    box.write("../old/bin/java", "");
    box.sh("chmod +x ../old/bin/java; JAVA_HOME=$HOME/old tagd status")
        .fails(2, "is Java 11.0.2; tagd needs Java 17");
  }

  private void assertStops(Process daemon) throws InterruptedException {
    daemon.destroy();
    assertThat(daemon.waitFor(5, TimeUnit.SECONDS)).as("stopped within 5 s").isTrue();
    assertThat(daemon.exitValue()).isZero();
    assertThat(box.read("../log")).endsWith("INFO stopped\n").doesNotContain("WARN", "ERROR");
    assertThat(box.status().text("daemon")).isEqualTo("false");
  }

  @Test
  void theDaemonPrintsNothingOnStandardOutput() {
    Process daemon =
        box.spawn("sh", "-c", "exec sh \"$0\" run >../out", Sandbox.LAUNCHER.toString());
    Machine.eventually(() -> assertThat(box.read("../log")).contains("keeping"));
    daemon.destroy();
    daemon.onExit().join();
    assertThat(box.read("../out")).isEmpty();
    assertThat(box.read("../log")).doesNotContain("jooq", "DEBUG");
  }
}
