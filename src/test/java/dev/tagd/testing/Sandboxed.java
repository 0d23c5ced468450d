package dev.tagd.testing;

import org.junit.jupiter.api.AfterEach;

/** A test that has a sandbox of its own. */
public abstract class Sandboxed {
  protected final Sandbox box = new Sandbox();

  @AfterEach
  void removeSandbox() {
    box.close();
  }
}
