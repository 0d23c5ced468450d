package dev.tagd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.Locations;
import dev.tagd.config.Roots;
import dev.tagd.config.Settings;
import dev.tagd.fs.FilePath;
import dev.tagd.scan.Look;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandboxed;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Events and writes must not cost more work than they call for. */
class PipelineTest extends Sandboxed {
  private static final Duration SETTLE = Duration.ofMillis(200);

  private final DirtyPaths dirty = new DirtyPaths();

  @Test
  void aNewFolderIsNotPutOffWhenItIsToldOfAgain() {
    nominate("new", DirtyPaths.Event.CREATED_FOLDER);
    Machine.eventually(() -> assertThat(dirty.untilSettled(SETTLE)).isZero());
    nominate("new", DirtyPaths.Event.CREATED_FOLDER);
    assertThat(dirty.takeSettled(SETTLE).looks())
        .containsExactly(new Look(box.at("."), Set.of("new"), true));
  }

  @Test
  void taggingAFolderDoesNotHaveItsContentScanned() {
    nominate(".fstags", DirtyPaths.Event.CREATED);
    nominate("folder", DirtyPaths.Event.WRITTEN);
    assertThat(dirty.takeAll().looks())
        .containsExactly(new Look(box.at("."), Set.of(".fstags", "folder"), false));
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
    Roots roots = settings().roots();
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

  @Test
  void whatBecomesPendingDuringAReconcileIsWrittenAfterIt() {
    box.requireAttributes();
    box.write("a", "1");
    Settings settings = settings();
    settings.locations().createState();
    try (Metrics metrics = new Metrics();
        Pipeline pipeline =
            new Pipeline(settings, metrics, new Troubles(metrics), Long.MAX_VALUE, () -> {})) {
      pipeline.adopt(settings);
      pipeline.scanAll();
      pipeline.reconcile(
          () -> {
            pipeline.open();
            box.setXdg("a", "late");
            Machine.eventually(() -> assertThat(metrics.census().pendingWrites()).isOne());
            assertThat(box.exists(".fstags")).isFalse();
          });
      Machine.eventually(() -> assertThat(box.read(".fstags")).isEqualTo("a late\n"));
    }
  }

  private Settings settings() {
    return Settings.load(Locations.of(null, null, box.at("."), box.environment()));
  }

  private void nominate(String name, DirtyPaths.Event event) {
    dirty.nominate(box.at("."), box.at(name), event);
  }
}
