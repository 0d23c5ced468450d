package dev.tagd.daemon.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.Roots;
import dev.tagd.fs.FilePath;
import dev.tagd.scan.ScanRequest;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandboxed;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Events must not cost more work than they call for. */
class WatchTest extends Sandboxed {
  private static final Duration SETTLE = Duration.ofMillis(200);

  private final DirtyPaths dirty = new DirtyPaths();

  @Test
  void aNewFolderIsNotPutOffWhenItIsToldOfAgain() {
    nominate("new", DirtyPaths.Event.CREATED_FOLDER);
    Machine.eventually(() -> assertThat(dirty.untilSettled(SETTLE)).isZero());
    nominate("new", DirtyPaths.Event.CREATED_FOLDER);
    assertThat(dirty.takeSettled(SETTLE).requests())
        .containsExactly(new ScanRequest(box.at("."), false, Set.of("new"), true));
  }

  @Test
  void taggingAFolderDoesNotHaveItsContentScanned() {
    nominate(".fstags", DirtyPaths.Event.CREATED);
    nominate("folder", DirtyPaths.Event.WRITTEN);
    assertThat(dirty.takeAll().requests())
        .containsExactly(new ScanRequest(box.at("."), false, Set.of(".fstags", "folder"), false));
  }

  @Test
  void aTreeThatIsMovedInIsNominatedByItsTopAloneAndWatchedThroughout() throws IOException {
    box.write("../tree/a/b/file", "1");
    List<FilePath> nominated = new CopyOnWriteArrayList<>();
    RootWatcher.Events events =
        new RootWatcher.Events() {
          @Override
          public void changed(FilePath root, FilePath path, DirtyPaths.Event event) {
            nominated.add(path);
          }

          @Override
          public void overflowed() {}

          @Override
          public void broke() {}
        };
    Roots roots = box.settings().roots();
    try (RootWatcher watcher = new RootWatcher(roots.all().get(0), roots, events, Long.MAX_VALUE)) {
      watcher.start();
      box.move("../tree", "tree");
      box.write("marker", "");
      Machine.eventually(() -> assertThat(nominated).contains(box.at("marker")));
      assertThat(nominated).containsOnly(box.at("tree"), box.at("marker"));
      box.write("tree/a/b/file", "2");
      Machine.eventually(() -> assertThat(nominated).contains(box.at("tree/a/b/file")));
    }
  }

  private void nominate(String name, DirtyPaths.Event event) {
    dirty.nominate(box.at("."), box.at(name), event);
  }
}
