package dev.tagd.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** One machine of a field test: a tree, and the packaged daemon that keeps it. */
final class Site implements AutoCloseable {
  /** Longer than any of the programs, or tagd, waits before it acts on a change. */
  private static final Duration QUIET = Duration.ofSeconds(5);

  final Sandbox box = new Sandbox();

  /** {@code options} are more lines for the root. */
  void start(String options) {
    box.write(
        "../tagd.toml",
        "[metrics]\nlisten = \"off\"\n[reconcile]\nschedule = \"1s\"\n[[root]]\npath = \"r\"\n"
            + options
            + "\n");
    box.spawnDaemon();
    box.tagd("reconcile").ok();
  }

  /** Each file with its own tags, which are sorted. */
  List<String> tags() {
    return box.lines("find", "--direct", "-o", "{fspath} {tags}", "file.size>=0").stream()
        .map(line -> List.of(line.split(" ")))
        .map(
            words ->
                Stream.concat(words.stream().limit(1), words.stream().skip(1).sorted())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  /** Waits until the sites have these tags, and then nothing is written for a while. */
  static void converge(List<Site> sites, String... tags) {
    Runnable agree =
        () ->
            sites.forEach(
                site ->
                    assertThat(site.tags())
                        .as(
                            () ->
                                sites.stream()
                                    .map(Site::describe)
                                    .collect(Collectors.joining("\n")))
                        .containsExactlyInAnyOrder(tags));
    Machine.eventually(agree::run);
    AtomicReference<String> last = new AtomicReference<>();
    Awaitility.await("quiet")
        .pollInSameThread()
        .pollInterval(Duration.ofMillis(250))
        .during(QUIET)
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              String now =
                  sites.stream()
                      .map(site -> site.box.sh("find . -printf '%p %C@\\n' || true").out())
                      .collect(Collectors.joining());
              return now.equals(last.getAndSet(now));
            });
    agree.run();
    sites.forEach(site -> assertThat(site.box.status().number("pending_writes")).isZero());
  }

  private String describe() {
    return box.sh(
                "grep -r '' --include='.fstags*' --include='*.fstags' .; grep -v ' INFO: ' ../log || true")
            .out()
        + box.tagd("log").out();
  }

  @Override
  public void close() {
    box.close();
  }
}
