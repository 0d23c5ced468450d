package dev.tagd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.OwnFiles;
import dev.tagd.fs.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The sample files that are packed into the program. */
final class Bundled {
  private Bundled() {}

  static String text(String name) throws IOException {
    try (InputStream in = requireNonNull(Bundled.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** Writes a new file, and the folders above it. */
  static void write(FilePath file, String text) {
    try {
      OwnFiles.create(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(Reasons.cannot("write", file, e), e);
    }
  }
}
