package dev.tagd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;

/** The two ways in which tagd learns of a change. */
public enum Mode {
  /** The daemon sees it happen. Nothing but events tells it. */
  RUNNING,
  /** It is made while nothing runs, and found by a scan. */
  STOPPED;

  /** Brings index and stores to rest, before the change. */
  public void begin(Sandbox box) {
    box.tagd("reconcile").ok();
    if (this == RUNNING) {
      box.startDaemon();
    }
  }

  /** Asserts what holds once tagd has noticed the change. */
  public void noticed(Sandbox box, Runnable assertion) {
    if (this == RUNNING) {
      Machine.eventually(assertion::run);
    } else {
      box.tagd("scan");
      assertion.run();
    }
  }

  /** Asserts what holds after a reconcile, and in an index that is then rebuilt from nothing. */
  public void lasts(Sandbox box, Runnable assertion) {
    box.tagd("reconcile").ok();
    assertion.run();
    assertThat(box.lines("reconcile")).as("a second pass").isEmpty();
    assertThat(box.status().number("pending_writes")).isZero();
    box.stopDaemon();
    box.deleteIndex();
    box.tagd("scan").ok();
    assertion.run();
  }

  /** Arguments for a test: each mode with the two halves of each {@code first|second}. */
  public static Stream<org.junit.jupiter.params.provider.Arguments> withEach(String... cases) {
    return Stream.of(cases)
        .map(one -> one.split("\\|", -1))
        .flatMap(
            parts ->
                Stream.of(Mode.values())
                    .map(
                        mode ->
                            org.junit.jupiter.params.provider.Arguments.of(
                                mode, parts[0], parts[1])));
  }
}
