package dev.tagd.web;

import dev.tagd.tag.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a command line of tagd's with {@code --json}, in the daemon if there is one. */
public interface CommandRunner {
  /** What it printed, as lines. */
  record Ran(int code, List<String> out, List<String> errors) {
    /** The errors and warnings, as sentences of their own. */
    List<String> messages() {
      return errors.stream().map(line -> line.replaceFirst("^tagd: ", "")).toList();
    }

    Stream<Map<?, ?>> objects() {
      return out.stream().map(line -> (Map<?, ?>) Json.parse(line));
    }
  }

  Ran run(List<String> args, String input);
}
