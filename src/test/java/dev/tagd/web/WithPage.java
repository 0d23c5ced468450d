package dev.tagd.web;

import dev.tagd.testing.Sandboxed;
import org.junit.jupiter.api.AfterEach;

/** A test that has the page of its sandbox. */
abstract class WithPage extends Sandboxed {
  final Served page = new Served(box);

  @AfterEach
  void stopPage() {
    page.close();
  }
}
