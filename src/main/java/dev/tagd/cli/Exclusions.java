package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.config.PathPatterns;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option of {@code run} and {@code scan} that leaves part of a folder out. */
final class Exclusions {
  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      description =
          "Leave out what matches in DIR, as in .gitignore. It is remembered; '!GLOB' takes it in again.")
  List<String> globs = new ArrayList<>();

  List<String> in(List<String> folders) {
    if (!globs.isEmpty() && folders.isEmpty()) {
      throw new ConfigException(
          "--exclude needs the folder that it is for, as in --exclude node_modules ~/work");
    }
    globs.forEach(
        glob -> Arguments.parse("--exclude", glob, one -> new PathPatterns(List.of(one))));
    return globs;
  }
}
