package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.FakeDisk;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandbox;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** A drive is pulled out in the middle of a reconcile, at each call to it in turn. */
class PulledDriveTest {
  @Test
  void itIsOnlyOfflineAndCatchesUpOnItsReturn() {
    int call = 1;
    while (pullAt(call)) {
      call++;
    }
    assertThat(call).isGreaterThan(10);
  }

  /** Returns whether there were so many calls. */
  private static boolean pullAt(int call) {
    try (Sandbox box = new Sandbox()) {
      box.requireAttributes();
      box.configure("[[root]]\npath = \"drive\"");
      box.tagged("../drive/d/b", "same", "x");
      box.tagged("a", "same", "y");
      box.setXdg("../drive/d/b", "x,z");
      box.write("../drive/d/c", "other");
      box.write("../drive/d/.fstags", "b x\nc new\n");
      AtomicInteger calls = new AtomicInteger();
      FakeDisk pulling =
          new FakeDisk(
              FakeDisk.ANY,
              (arguments, realCall) -> {
                if (arguments.toString().contains("/drive") && calls.incrementAndGet() == call) {
                  box.move("../drive", "../unplugged");
                }
                return realCall.call();
              });
      try (pulling) {
        box.tagd("reconcile");
      }
      if (calls.get() < call) {
        return false;
      }
      String when = "pulled at call " + call;
      reconcile(box, when);
      assertThat(box.problems()).as(when).singleElement().asString().contains("offline");
      box.move("../unplugged", "../drive");
      reconcile(box, when);
      assertThat(box.problems()).as(when).isEmpty();
      assertThat(box.own("a")).as(when).containsExactlyInAnyOrder("x", "y", "z");
      assertThat(box.own("../drive/d/b")).as(when).containsExactlyInAnyOrder("x", "y", "z");
      assertThat(box.own("../drive/d/c")).as(when).containsExactly("new");
      return true;
    }
  }

  private static void reconcile(Sandbox box, String when) {
    Result result = box.tagd("reconcile");
    assertThat(result.code()).as("%s: %s", when, result.error()).isZero();
  }
}
