package dev.tagd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.Settings;
import dev.tagd.daemon.metrics.Metrics;
import dev.tagd.daemon.work.DaemonProblems;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandboxed;
import org.junit.jupiter.api.Test;

/** Writes must not cost more work than they call for. */
class PipelineTest extends Sandboxed {

  @Test
  void whatBecomesPendingDuringAReconcileIsWrittenAfterIt() {
    box.requireAttributes();
    box.write("a", "1");
    Settings settings = box.settings();
    settings.locations().createState();
    try (Metrics metrics = new Metrics();
        Pipeline pipeline =
            new Pipeline(
                settings,
                metrics,
                new DaemonProblems(metrics::countError),
                Long.MAX_VALUE,
                () -> {})) {
      pipeline.adopt(settings);
      pipeline.scanAll();
      pipeline.reconcile(
          () -> {
            pipeline.open();
            box.setXdg("a", "late");
            Machine.eventually(() -> assertThat(metrics.counts().pendingWrites()).isOne());
            assertThat(box.exists(".fstags")).isFalse();
          });
      Machine.eventually(() -> assertThat(box.read(".fstags")).isEqualTo("a late\n"));
    }
  }
}
