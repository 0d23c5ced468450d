package dev.tagd.cli;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Entry;
import dev.tagd.query.Sizes;
import dev.tagd.tag.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "List the groups of identical files, those that waste most space first.",
    footer = {"", "Example: tagd dupes ~/Pictures"})
final class DupesCommand implements Subcommand {
  @Parameters(paramLabel = "PATH", description = "Only groups that have a copy here.")
  List<String> paths = new ArrayList<>();

  @Option(names = "-0", description = "End each path with a NUL, and each group with another.")
  boolean zero;

  private record Found(ContentHash hash, long size, long wasted, List<FilePath> paths) {}

  @Override
  public void run(Session session) {
    List<FilePath> tops = paths.stream().map(session::path).toList();
    tops.stream()
        .filter(
            top -> FileStat.orNull(top, true) == null && session.settings().roots().of(top) == null)
        .forEach(top -> session.fail("cannot read " + top + ": no such file or folder"));
    List<Found> groups = new ArrayList<>();
    try (Catalog catalog = new Catalog(session)) {
      catalog
          .index()
          .groups()
          .eachDuplicated(
              group -> {
                List<Entry> copies = catalog.copies(group);
                if (copies.size() > 1
                    && (tops.isEmpty()
                        || copies.stream()
                            .anyMatch(
                                copy ->
                                    tops.stream().anyMatch(top -> top.contains(copy.path()))))) {
                  long size = copies.get(0).stamp().size();
                  long distinct =
                      copies.stream()
                          .map(copy -> List.of(copy.stamp().inode(), copy.stamp().birth()))
                          .distinct()
                          .count();
                  groups.add(
                      new Found(
                          group.hash(),
                          size,
                          size * (distinct - 1),
                          copies.stream().map(Entry::path).toList()));
                }
              });
    }
    groups.sort(
        Comparator.comparingLong((Found group) -> -group.wasted())
            .thenComparing(group -> group.paths().get(0)));
    groups.forEach(group -> print(session, group));
  }

  private void print(Session session, Found group) {
    Console console = session.console();
    if (session.json()) {
      console.json(
          Json.object(
              "hash",
              group.hash().toString(),
              "size",
              group.size(),
              "wasted",
              group.wasted(),
              "paths",
              group.paths().stream().map(FilePath::text).toList()));
    } else if (zero) {
      console.print(
          group.paths().stream()
              .map(path -> path.text() + "\0")
              .collect(Collectors.joining("", "", "\0")));
    } else {
      console.line(
          group.paths().size()
              + " copies of "
              + Sizes.format(group.size())
              + ", "
              + Sizes.format(group.wasted())
              + " wasted");
      group.paths().forEach(path -> console.line("  " + console.path(path)));
    }
  }
}
