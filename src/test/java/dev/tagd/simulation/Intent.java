package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandbox;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a person means their tags to be. It knows nothing of how tagd decides: a file is a document,
 * its copies are the same document, and a new version starts with the tags of the old.
 */
final class Intent {
  final Random random;
  final List<String> story = new ArrayList<>();
  final Map<String, Document> files = new TreeMap<>();
  final Map<String, Set<String>> folders = new TreeMap<>();

  /** Tags that are meant for one file, and not for others with the same bytes. */
  final Map<String, String> onlyHere = new HashMap<>();

  /** For each version, the content that it was made from. */
  private final Map<String, String> earlier = new HashMap<>();

  private int serial;

  /** {@code tags} are as they are written, by name. */
  record Document(String content, Map<String, String> tags) {
    boolean is(Document other) {
      return content.equals(other.content);
    }
  }

  Intent(int seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    story.add("seed " + seed);
  }

  int next() {
    return ++serial;
  }

  Document newDocument() {
    return new Document("content " + next(), new LinkedHashMap<>());
  }

  Document newVersion(Document old) {
    String content = "version " + next() + " of " + old.content().length();
    earlier.put(content, old.content());
    return new Document(content, new LinkedHashMap<>(old.tags()));
  }

  boolean isLaterVersion(Document document, Document of) {
    return Stream.iterate(earlier.get(document.content()), Objects::nonNull, earlier::get)
        .anyMatch(of.content()::equals);
  }

  <T> T any(Collection<T> of) {
    return RandomTags.pick(random, List.copyOf(of));
  }

  String anyFile() {
    return any(files.keySet());
  }

  String anyFolder() {
    return any(folders.keySet());
  }

  String newPath() {
    return anyFolder() + "/f" + next();
  }

  List<String> filesIn(String folder) {
    return files.keySet().stream().filter(file -> folderOf(file).equals(folder)).toList();
  }

  List<String> copiesOf(Document document) {
    return files.keySet().stream().filter(file -> files.get(file).is(document)).toList();
  }

  Set<String> tagsOf(String file) {
    Set<String> tags = new TreeSet<>(files.get(file).tags().values());
    tags.addAll(Stream.ofNullable(onlyHere.get(file)).toList());
    return tags;
  }

  /** Fails on a tag that is lost or invented, among the files that are asked about. */
  void compare(Sandbox box, Predicate<String> asked, String what) {
    Map<String, Set<String>> expected = new TreeMap<>();
    files.keySet().forEach(file -> expected.put(box.at(file).text(), tagsOf(file)));
    Map<String, Set<String>> actual = new TreeMap<>();
    Result ofFiles = box.tagd("find", "--direct", "-o", "{fspath} {tags}", "file.size>0");
    List<String> shown =
        folders.keySet().stream().filter(folder -> asked.test(box.at(folder).text())).toList();
    shown.forEach(folder -> expected.put(box.at(folder).text(), folders.get(folder)));
    Result ofFolders =
        box.tagd(
            Stream.concat(
                    Stream.of("ls", "-d", "--direct", "-o", "{fspath} {tags}"), shown.stream())
                .toArray(String[]::new));
    Stream.of(ofFiles, ofFolders)
        .flatMap(result -> result.ok().lines().stream())
        .map(line -> List.of(line.split(" ")))
        .forEach(words -> actual.put(words.get(0), new TreeSet<>(words.subList(1, words.size()))));
    Stream.of(expected, actual).forEach(all -> all.keySet().removeIf(asked.negate()));
    assertThat(actual).as("%s after %s", what, story).isEqualTo(expected);
  }

  /** Fails unless every file's attribute and line hold just its tags. */
  void compareStores(Sandbox box) {
    for (String file : files.keySet()) {
      assertThat(box.xdg(file) == null ? new String[0] : box.xdg(file).split(","))
          .as("the attribute of %s after %s", file, story)
          .containsExactlyInAnyOrderElementsOf(tagsOf(file));
      assertThat(box.line(file))
          .as("the line of %s after %s", file, story)
          .containsExactlyInAnyOrderElementsOf(tagsOf(file));
    }
  }

  static String folderOf(String file) {
    return file.substring(0, file.lastIndexOf('/'));
  }

  static String sidecarOf(String file) {
    return folderOf(file) + "/.fstags";
  }
}
