package dev.tagd.app;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Entry;
import dev.tagd.index.Groups;
import dev.tagd.tag.Tag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The groups of identical files, and the tags on which they disagree. */
public final class Duplicates {
  private final Host host;
  private final Caller caller;

  Duplicates(Host host, Caller caller) {
    this.host = host;
    this.caller = caller;
  }

  /** {@code wasted} are the bytes that all but one of the copies take. Hard links take none. */
  public record Group(ContentHash hash, long size, long wasted, List<FilePath> paths) {}

  /** {@code holders} are the copies that have the tag, with the form that it has there. */
  public record Conflict(ContentHash hash, Map<FilePath, Tag> holders) {
    public String name() {
      return holders.values().iterator().next().name();
    }

    /** If not, the ontology excludes the tag together with one of another copy. */
    public boolean valuesDiffer() {
      return holders.values().stream().map(Tag::value).filter(Objects::nonNull).distinct().count()
          > 1;
    }
  }

  /** The groups that have a copy in one of some paths, or all of them; the most wasteful first. */
  public Results<Group> groups(List<FilePath> tops) {
    tops.stream()
        .filter(
            top -> FileStat.orNull(top, true) == null && host.settings().roots().of(top) == null)
        .forEach(top -> caller.fail("cannot read " + top + ": no such file or folder"));
    return Results.of(
        () -> {
          List<Group> groups = new ArrayList<>();
          try (Catalog catalog = new Catalog(host, caller)) {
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
                                          tops.stream()
                                              .anyMatch(top -> top.contains(copy.path()))))) {
                        groups.add(describe(group.hash(), copies));
                      }
                    });
          }
          groups.sort(
              Comparator.comparingLong((Group group) -> -group.wasted())
                  .thenComparing(group -> group.paths().get(0)));
          return groups;
        });
  }

  public Results<Conflict> conflicts() {
    return visitor -> {
      try (Catalog catalog = new Catalog(host, caller)) {
        for (Groups.Conflict conflict : catalog.index().groups().conflicts()) {
          Map<FilePath, Tag> holders = new LinkedHashMap<>();
          catalog
              .copies(conflict.group())
              .forEach(
                  copy ->
                      holders.compute(
                          copy.path(), (path, none) -> copy.own().tags().get(conflict.key())));
          if (!holders.isEmpty() && !visitor.test(new Conflict(conflict.group().hash(), holders))) {
            return;
          }
        }
      }
    };
  }

  private static Group describe(ContentHash hash, List<Entry> copies) {
    long size = copies.get(0).stamp().size();
    long distinct =
        copies.stream()
            .map(copy -> List.of(copy.stamp().inode(), copy.stamp().birth()))
            .distinct()
            .count();
    return new Group(hash, size, size * (distinct - 1), copies.stream().map(Entry::path).toList());
  }
}
