package dev.tagd.fs;

import java.io.IOException;

/**
 * Another program is in the middle of writing a file, or holds a lease on it. It can be read later.
 */
public final class BusyException extends IOException {
  private static final long serialVersionUID = 1L;

  public BusyException() {
    super("another program is writing it");
  }
}
