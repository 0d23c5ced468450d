package dev.tagd.fs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.FakeDisk;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandboxed;
import dev.tagd.testing.Trees;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Failures that no real volume gives at just the right moment. */
class FailingDiskTest extends Sandboxed {
  @Test
  void aFullDiskLeavesTheSidecarWholeAndTheWritePending() {
    box.tagged("a", "1", "x");
    String before = box.read(".fstags");
    FakeDisk full =
        box.fake(
            "write",
            (arguments, real) -> {
              throw new IOException("No space left on device");
            });
    box.tagd("tag", "a", "y").fails(1, "no space left", "stays pending");
    assertThat(box.sh("ls -A").lines()).containsExactly(".fstags", "a");
    assertThat(box.read(".fstags")).isEqualTo(before);
    full.close();
    box.tagd("reconcile").ok();
    assertThat(box.unrecorded(".fstags")).isEqualTo("a x y\n");
  }

  @Test
  void aCopyThatTheDriveCorruptsDoesNotCostItsSource() {
    String far = box.otherFileSystem();
    box.write("a", "precious");
    box.fake(
        "copyBytes",
        (arguments, real) -> Files.writeString(((FilePath) arguments.get(1)).toPath(), "pr3cious"));
    box.tagd("mv", "a", far).fails(1, "differs");
    assertThat(box.read("a")).isEqualTo("precious");
    assertThat(Trees.describe(new FilePath(far))).isEmpty();
  }

  @Test
  void aSaveBetweenTheComparisonAndTheRemovalIsKept() {
    String far = box.otherFileSystem();
    box.write("a", "old");
    box.fake(
        "hasWriters",
        (arguments, real) -> {
          if (((FilePath) arguments.get(0)).name().equals("a")) {
            box.write("t", "saved just now");
            box.move("t", "a");
          }
          return real.call();
        });
    box.tagd("mv", "a", far).fails(1, "changed meanwhile");
    assertThat(Trees.describe(box.at("."))).isEqualTo(Map.of("a", "saved just now"));
  }

  @Test
  void aFolderThatIsMadeAgainAfterItsRenameIsLeftAlone() {
    box.write("inbox/old", "1");
    box.fake(
        "renameIfFree",
        (arguments, real) -> {
          Object result = real.call();
          box.write("inbox/new", "2");
          return result;
        });
    box.tagd("mv", "inbox", "archive").ok();
    assertThat(Trees.describe(box.at(".")))
        .containsOnlyKeys("archive", "archive/old", "inbox", "inbox/new");
  }

  @Test
  void aQueryIsAnsweredWhileAReadHangs() throws Exception {
    box.tagged("a", "1", "x");
    box.tagd("scan").ok();
    box.write("slow", "2");
    CompletableFuture<Boolean> hanging = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    box.fake(
        "open",
        (arguments, real) -> {
          if (arguments.get(0).equals(box.at("slow"))) {
            hanging.complete(true);
            released.get();
          }
          return real.call();
        });
    CompletableFuture<Result> scan = CompletableFuture.supplyAsync(() -> box.tagd("scan"));
    hanging.get();
    assertThat(box.lines("find", "x")).containsExactly("a");
    released.complete(true);
    assertThat(scan.get().ok().out()).contains("1 hashed");
  }
}
