package dev.tagd.simulation;

import dev.tagd.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * Keeps two trees alike as Syncthing does: a file at a time, without attributes, and with a
 * conflict copy where both have changed one.
 */
final class SyncTool {
  private final List<Sandbox> sides;
  private final Intent intent;
  private final Map<String, Optional<String>> lastAlike = new HashMap<>();

  SyncTool(List<Sandbox> sides, Intent intent) {
    this.sides = sides;
    this.intent = intent;
  }

  /**
   * Goes once through the files, in any order. Returns whether any differed.
   *
   * @param delivered told of the side that has just received something
   */
  boolean run(IntConsumer delivered) {
    List<String> paths =
        new ArrayList<>(sides.stream().flatMap(SyncTool::files).sorted().distinct().toList());
    Collections.shuffle(paths, intent.random);
    boolean differed = false;
    for (String path : paths) {
      List<Optional<String>> texts = sides.stream().map(side -> text(side, path)).toList();
      Optional<String> before = lastAlike.getOrDefault(path, Optional.empty());
      int from =
          texts.get(0).equals(before) ? 1 : texts.get(1).equals(before) ? 0 : winner(path, texts);
      if (!texts.get(0).equals(texts.get(1))) {
        deliver(path, sides.get(from), sides.get(1 - from), !texts.get(1 - from).equals(before));
        intent.story.add(
            path
                + " to "
                + (1 - from)
                + (texts.get(1 - from).equals(before) ? "" : " in conflict"));
        delivered.accept(1 - from);
        differed = true;
      }
      lastAlike.put(path, texts.get(from));
    }
    lastAlike.keySet().retainAll(Set.copyOf(paths));
    return differed;
  }

  private int winner(String path, List<Optional<String>> texts) {
    return texts.get(0).isEmpty()
            || (texts.get(1).isPresent()
                && sides.get(1).stamp(path).mtime() > sides.get(0).stamp(path).mtime())
        ? 1
        : 0;
  }

  private void deliver(String path, Sandbox from, Sandbox to, boolean inConflict) {
    if (!from.exists(path)) {
      to.delete(path);
      return;
    }
    if (inConflict && to.exists(path)) {
      to.move(
          path,
          Intent.folderOf(path)
              + "/.sync-conflict-20260101-%06d-ABCDEFG".formatted(intent.next())
              + to.at(path).name());
    }
    to.write("../incoming", from.read(path));
    Sandbox.io(
        () ->
            Files.setLastModifiedTime(
                to.path("../incoming"), Files.getLastModifiedTime(from.path(path))));
    to.move("../incoming", path);
  }

  private static Optional<String> text(Sandbox side, String path) {
    return side.exists(path) ? Optional.of(side.read(path)) : Optional.empty();
  }

  private static Stream<String> files(Sandbox side) {
    return Sandbox.io(
        () -> {
          try (Stream<Path> all = Files.walk(side.path("."))) {
            return all
                .filter(Files::isRegularFile)
                .map(file -> side.path(".").relativize(file).toString())
                .toList()
                .stream();
          }
        });
  }
}
