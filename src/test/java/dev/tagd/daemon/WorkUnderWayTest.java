package dev.tagd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandboxed;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Commands that arrive while the daemon is in the middle of long work. */
class WorkUnderWayTest extends Sandboxed {
  private static final Executor NEW_THREAD = task -> new Thread(task).start();

  private final CompletableFuture<Boolean> held = new CompletableFuture<>();
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();

  @AfterEach
  void release() {
    released.complete(true);
  }

  @Test
  void answersDuringTheFirstScanSayThatTheyMayBeIncomplete() {
    box.tagged("a", "1", "x");
    box.write("new/b", "2");
    box.write("new/.fstags", "b x\n");
    hold("list", box.at("new")::equals);
    CompletableFuture<Void> started = CompletableFuture.runAsync(box::startDaemon, NEW_THREAD);
    held.join();
    assertThat(box.tagd("find", "x").error()).containsOnlyOnce("the daemon is still scanning");
    assertThat(box.tagd("find", "./new", "x").error()).doesNotContain("run tagd scan");
    assertThat(box.tagd("status").out()).contains("(still scanning)");
    assertThat(box.tagd("status", "--json").out()).contains("\"scanning\":true");
    release();
    started.join();
    assertThat(box.lines("find", "x")).containsExactly("a", "new/b");
    assertThat(box.tagd("find", "x").error()).isEmpty();
    assertThat(box.tagd("status").out()).doesNotContain("scanning");
  }

  @Test
  void undoWaitsForATagCommandAndTakesThatBack() {
    assertThat(duringATagCommand("undo").out()).contains("-mistake");
    assertThat(box.own("a")).containsExactly("keep");
  }

  @Test
  void syncWaitsForATagCommand() {
    duringATagCommand("sync");
    assertThat(box.line("a")).containsExactly("keep", "mistake");
  }

  private Result duringATagCommand(String command) {
    box.tagged("a", "1", "keep");
    box.startDaemon();
    hold("stat", path -> isIn("editable", Thread.currentThread().getStackTrace()));
    CompletableFuture<Result> tagging = start(() -> box.tagd("tag", "a", "mistake"));
    held.join();
    CompletableFuture<Result> second = start(() -> box.tagd(command));
    Machine.eventually(
        () ->
            assertThat(Thread.getAllStackTraces().values())
                .anyMatch(stack -> isIn("awaitWriting", stack)));
    release();
    tagging.join().ok();
    return second.join().ok();
  }

  /** Makes some calls of the disk wait until they are released. */
  private void hold(String call, Predicate<Object> isChosen) {
    box.fake(
        call,
        (arguments, realCall) -> {
          if (isChosen.test(arguments.get(0))) {
            held.complete(true);
            released.join();
          }
          return realCall.call();
        });
  }

  private static <T> CompletableFuture<T> start(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, NEW_THREAD);
  }

  private static boolean isIn(String method, StackTraceElement[] stack) {
    return Stream.of(stack).anyMatch(frame -> frame.getMethodName().equals(method));
  }
}
