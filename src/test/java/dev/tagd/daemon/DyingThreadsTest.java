package dev.tagd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.FakeDisk;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

/** An {@link Error} on any thread fails its work loudly. */
class DyingThreadsTest extends Sandboxed {
  @Test
  void aScanWhoseHashingRunsOutOfMemoryEndsAndSaysSo() {
    box.tagd("scan").ok();
    box.write("a", "1");
    box.fake("open", this::outOfMemory);
    box.tagd("scan").fails(1, "out of memory");
  }

  @Test
  void aDaemonIsUnhealthyUntilItsHashingWorksAgain() {
    box.startDaemon();
    FakeDisk fake = box.fake("open", this::outOfMemory);
    box.write("a", "1");
    awaitHealth(503);
    awaitProblem("OutOfMemoryError");
    fake.close();
    awaitHealth(200);
    Machine.eventually(() -> assertThat(box.tagd("ls", "--json", "a").out()).contains("sha256:"));
  }

  @Test
  void aThreadThatDiesMakesTheDaemonUnhealthy() {
    box.startDaemon();
    awaitHealth(200);
    new Thread(
            () -> {
              throw new InternalError("planted");
            },
            "library")
        .start();
    awaitHealth(503);
    awaitProblem("the thread library died");
  }

  private Object outOfMemory(List<Object> arguments, Callable<Object> real) throws Exception {
    if (arguments.get(0).equals(box.at("a"))) {
      throw new OutOfMemoryError("planted");
    }
    return real.call();
  }

  private void awaitHealth(int code) {
    Machine.eventually(
        () ->
            assertThat(Machine.httpStatus(box.status().text("metrics"), "/healthz"))
                .isEqualTo(code));
  }

  private void awaitProblem(String text) {
    Machine.eventually(
        () -> assertThat(box.problems()).anyMatch(problem -> problem.contains(text)));
  }
}
