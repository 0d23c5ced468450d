package dev.tagd.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.Folders;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Stops the real command part of the way through a move of many files. */
class InterruptedMoveIT extends Sandboxed {
  private static final int FILES = 3000;

  @Test
  void aFileThatWasNotMovedYetKeepsItsLine() {
    interrupt("../a", box.at("../b").text());
    assertThat(box.unrecorded("../a/.fstags").lines()).containsAll(linesFor("../a"));
    assertThat(box.unrecorded("../b/.fstags").lines()).containsAll(linesFor("../b"));
  }

  @Test
  void theDaemonStopsWithItsClientAndLeavesEachFileInOnePlace() {
    String far = box.otherFileSystem();
    box.startDaemon();
    interrupt("a", far);
    Machine.eventually(
        () ->
            assertThat(Thread.getAllStackTraces().values().stream().flatMap(Stream::of))
                .noneMatch(frame -> frame.getClassName().equals(ShellTransfer.class.getName())));
    assertThat(linesFor("a")).isNotEmpty().hasSize(FILES - linesFor(far).size());
    assertThat(box.unrecorded(far + "/.fstags").lines())
        .containsExactlyInAnyOrderElementsOf(linesFor(far));
  }

  private void interrupt(String from, String to) {
    IntStream.range(0, FILES).forEach(i -> box.write(from + "/f" + i, "content " + i));
    box.write(from + "/.fstags", String.join("\n", linesFor(from)) + "\n");
    box.mkdir(to);
    Process move =
        box.spawn(
            "sh", "-c", "exec sh \"$0\" mv " + from + "/* " + to, Sandbox.LAUNCHER.toString());
    while (move.isAlive() && linesFor(to).isEmpty()) {
      Thread.onSpinWait();
    }
    move.destroyForcibly().onExit().join();
    assertThat(linesFor(from)).as("the files that were left").isNotEmpty();
  }

  private List<String> linesFor(String folder) {
    return Sandbox.io(() -> Folders.list(box.at(folder))).stream()
        .filter(name -> name.startsWith("f"))
        .map(name -> name + " t" + name)
        .toList();
  }
}
