package dev.tagd.daemon.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.Roots;
import dev.tagd.fs.FilePath;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import io.methvin.watcher.DirectoryChangeEvent;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the library does on macOS, done by hand. */
class MacWatchingTest extends Sandboxed {
  @Test
  void anEventOnAnotherThreadDoesNotEndAWalk() throws IOException {
    List.of("a/x", "b/y").forEach(box::mkdir);
    Roots roots = box.settings().roots();
    RootWatcher.Events ignored =
        (RootWatcher.Events)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {RootWatcher.Events.class},
                (self, method, arguments) -> null);
    DirectoryChangeEvent event =
        new DirectoryChangeEvent(
            DirectoryChangeEvent.EventType.MODIFY, false, box.path("file"), null, 1, box.path("."));
    List<Path> walked = new ArrayList<>();
    try (RootWatcher watcher =
        new RootWatcher(roots.all().get(0), roots, ignored, Long.MAX_VALUE)) {
      watcher.recursiveVisitFiles(
          box.path("."),
          folder -> {
            walked.add(folder);
            CompletableFuture.runAsync(
                    () ->
                        Sandbox.io(
                            () -> {
                              watcher.onEvent(event);
                              return event;
                            }),
                    work -> new Thread(work).start())
                .join();
          },
          file -> {});
    }
    assertThat(walked).hasSize(5);
  }

  @ParameterizedTest
  @CsvSource({
    "/Users/a/caf\u00e9, true",
    "/Users/a/cafe\u0301, true",
    "/Users/a/plain, false",
    "/Users/a/\u5199\u771f, false"
  })
  void aRootIsPolledIfItsPathHasTwoLengths(String path, boolean polled) {
    assertThat(Watchers.hasAccents(new FilePath(path))).isEqualTo(polled);
  }
}
