package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FileStat;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Result;
import dev.tagd.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One random sequence. The model is simple: tags belong to content, and a new version of a file
 * starts with the tags of the old. Between two reconciles, no operation is chosen whose outcome the
 * guarantees leave open, such as removing a tag while a copy that has it turns up.
 */
final class Simulation {
  private static final List<String> TAGS = List.of("red", "big", "old", "v");

  private final Sandbox box;
  private final Random random;
  private final List<String> story = new ArrayList<>();
  private final List<String> folders = new ArrayList<>(List.of("d1", "d2", "../drive/d3"));
  private final Map<String, String> contentAt = new TreeMap<>();
  private final Map<String, Map<String, String>> tagsOf = new HashMap<>();
  private final Set<String> deleted = new TreeSet<>();

  /** Within a round: the contents whose tags were edited, and those whose files were changed. */
  private final Set<String> retagged = new HashSet<>();

  private final Set<String> refiled = new HashSet<>();
  private boolean offline;
  private int serial;

  Simulation(Sandbox box, int seed) {
    this.box = box;
    this.random = new Random(seed * 0x9E3779B97F4A7C15L);
    story.add("seed " + seed);
  }

  void run() {
    box.configure("[[root]]\npath = \"drive\"\n[reconcile]\nschedule = \"off\"");
    folders.forEach(box::mkdir);
    IntStream.range(0, 3).forEach(i -> create());
    IntStream.range(0, 3).forEach(i -> copy(anyFile()));
    reconcile();
    if (random.nextInt(5) == 0) {
      story.add("daemon");
      box.startDaemon();
    }
    for (int round = 0; round < 4; round++) {
      switch (round == 0 ? -1 : random.nextInt(8)) {
        case 0 -> unplugged();
        case 1 -> loseSidecar();
        default -> mixedRound();
      }
      reconcile();
    }
    box.stopDaemon();
    box.deleteIndex();
    box.tagd("scan").ok();
    compare("a rebuilt index");
  }

  private void mixedRound() {
    IntStream.range(0, 3).forEach(i -> retag(anyFile()));
    for (int i = 0; i < 4; i++) {
      if (random.nextInt(4) == 0) {
        scan();
      }
      String file = anyFile();
      switch (random.nextInt(11)) {
        case 0 -> rename(file);
        case 1 -> swap(file, anyFile());
        case 2 -> renameFolder();
        case 3 -> create();
        case 4 -> restore();
        case 5 -> copy(file);
        default -> refile(file);
      }
    }
  }

  private void retag(String file) {
    Map<String, String> tags = tagsOf.get(contentAt.get(file));
    if (!retagged.add(contentAt.get(file))) {
      return;
    }
    String name = RandomTags.pick(random, TAGS);
    boolean removes = tags.containsKey(name) && !(name.equals("v") && random.nextBoolean());
    tags.compute(name, (any, old) -> removes ? null : name.equals("v") ? "v=" + ++serial : name);
    int way = random.nextInt(3);
    story.add(List.of("tagd", "attribute", "sidecar").get(way) + " " + file + " " + tags.values());
    if (way == 0) {
      box.tagd("tag", file, removes ? "-" + name : tags.get(name)).ok();
    } else if (way == 1) {
      box.setXdg(file, tags.isEmpty() ? null : String.join(",", tags.values()));
    } else {
      editLine(file, String.join(" ", tags.values()));
    }
  }

  private void editLine(String file, String tags) {
    // As an editor would, but not at the very moment at which the daemon writes the same sidecar.
    if (box.status().text("daemon").equals("true")) {
      scan();
    }
    String sidecar = box.at(file).parent().child(".fstags").text();
    String name = box.at(file).name();
    box.write(
        sidecar,
        box.read(sidecar)
                .lines()
                .filter(line -> !line.startsWith(name + " "))
                .map(line -> line + "\n")
                .collect(Collectors.joining())
            + name
            + " "
            + tags
            + "\n");
    if (tags.isEmpty()) {
      // A line that is empty says nothing once its file has gone too.
      scan();
    }
  }

  /**
   * A file with a new inode, new content and a new name is a new file, unless a scan came between.
   */
  private void rename(String file) {
    if (refiled.contains(contentAt.get(file))) {
      scan();
    }
    move(file, newPath());
  }

  private void move(String from, String to) {
    story.add("mv " + from + " " + to);
    box.move(from, to);
    contentAt.put(to, contentAt.remove(from));
  }

  private void swap(String a, String b) {
    if (!a.equals(b)) {
      // Whose edit is on a line is open once another file has the name.
      if (retagged.contains(contentAt.get(a))
          || retagged.contains(contentAt.get(b))
          || refiled.contains(contentAt.get(a))
          || refiled.contains(contentAt.get(b))) {
        scan();
      }
      String parked = newPath();
      move(a, parked);
      move(b, a);
      move(parked, b);
      refiled.addAll(List.of(contentAt.get(a), contentAt.get(b)));
    }
  }

  private void renameFolder() {
    String from = RandomTags.pick(random, folders);
    String to = (from.startsWith("..") ? "../drive/d" : "d") + ++serial + "x";
    story.add("mv " + from + " " + to);
    box.move(from, to);
    folders.set(folders.indexOf(from), to);
    List.copyOf(contentAt.keySet()).stream()
        .filter(file -> file.startsWith(from + "/"))
        .forEach(file -> contentAt.put(to + file.substring(from.length()), contentAt.remove(file)));
  }

  private void create() {
    String content = "content " + ++serial;
    tagsOf.put(content, new LinkedHashMap<>());
    put(newPath(), content, "create");
  }

  private void restore() {
    deleted.stream().findFirst().ifPresent(content -> put(newPath(), content, "restore"));
  }

  private void copy(String file) {
    if (!refiled.contains(contentAt.get(file))) {
      put(newPath(), contentAt.get(file), "copy of " + file);
    }
  }

  private void put(String path, String content, String why) {
    story.add(why + " " + path);
    box.write(path, content);
    contentAt.put(path, content);
    refiled.add(content);
  }

  /** Deletes or saves a file, in one of the ways that change its inode or content. */
  private void refile(String file) {
    String content = contentAt.get(file);
    int way = random.nextInt(7);
    if (contentAt.size() < 3 || (way > 2 && retagged.contains(content)) || !refiled.add(content)) {
      return;
    }
    // An edit to an attribute, or to the line of a name that has changed, must be seen before the
    // inode goes.
    if (retagged.contains(content) || way > 1) {
      scan();
    }
    Optional<String> twin =
        contentAt.keySet().stream()
            .filter(other -> !other.equals(file) && contentAt.get(other).equals(content))
            .findFirst();
    if (way <= 1) {
      if (way == 1) {
        put(newPath(), content, "copy before delete");
      }
      story.add("rm " + file);
      box.delete(file);
      contentAt.remove(file);
      deleted.add(content);
    } else if (way == 2 && twin.isPresent()) {
      story.add("ln -f " + twin.get() + " " + file);
      box.delete(file);
      Sandbox.io(() -> Files.createLink(box.path(file), box.path(twin.get())));
    } else if (way > 2) {
      save(file, way);
    }
  }

  private void save(String file, int way) {
    String content = "version " + ++serial;
    tagsOf.put(content, new LinkedHashMap<>(tagsOf.get(contentAt.get(file))));
    boolean linked = FileStat.orNull(box.at(file), false).links() > 1;
    deleted.remove(contentAt.get(file));
    story.add("save " + file + " by way " + way);
    if (way == 3 && !linked) {
      box.write(file, content);
    } else if (way == 4 && !linked) {
      box.write(file, content);
      move(file, newPath());
    } else if (way == 5) {
      box.move(file, file + "~");
      box.write(file, content);
      box.delete(file + "~");
    } else {
      box.write(file + ".new", content);
      box.move(file + ".new", file);
    }
    contentAt.keySet().stream()
        .filter(path -> box.read(path).equals(content))
        .toList()
        .forEach(path -> contentAt.put(path, content));
    refiled.add(content);
  }

  private void unplugged() {
    story.add("unplug");
    box.move("../drive", "../unplugged");
    offline = true;
    contentAt.keySet().stream()
        .filter(file -> !file.startsWith(".."))
        .limit(3)
        .toList()
        .forEach(this::retag);
    reconcile();
    story.add("plug in");
    box.move("../unplugged", "../drive");
    offline = false;
  }

  private void loseSidecar() {
    String folder = RandomTags.pick(random, folders);
    story.add("rm " + folder + "/.fstags");
    box.delete(folder + "/.fstags");
    Sandbox.io(
        () ->
            Files.setLastModifiedTime(
                box.path(folder), FileTime.from(Instant.now().minusSeconds(60))));
  }

  private void scan() {
    story.add("sync");
    box.tagd("sync").ok();
  }

  private void reconcile() {
    story.add("reconcile");
    Result result = box.tagd("reconcile");
    assertThat(result.code()).as("%s after %s", result.error(), story).isZero();
    retagged.clear();
    refiled.clear();
    compare("the index");
    for (String file : offline ? Set.<String>of() : contentAt.keySet()) {
      Collection<String> tags = tagsOf.get(contentAt.get(file)).values();
      assertThat(box.xdg(file) == null ? new String[0] : box.xdg(file).split(","))
          .as("the attribute of %s after %s", file, story)
          .containsExactlyInAnyOrderElementsOf(tags);
      String name = box.at(file).name();
      assertThat(
              box.read(file + "/../.fstags")
                  .lines()
                  .filter(line -> line.startsWith(name + " "))
                  .flatMap(line -> Stream.of(line.split(" ")).skip(1)))
          .as("the line of %s after %s", file, story)
          .containsExactlyInAnyOrderElementsOf(tags);
    }
  }

  private void compare(String what) {
    Map<String, Set<String>> expected = new TreeMap<>();
    contentAt.forEach(
        (file, content) ->
            expected.put(box.at(file).text(), new TreeSet<>(tagsOf.get(content).values())));
    Map<String, Set<String>> actual = new TreeMap<>();
    box.tagd("find", "--direct", "-o", "{fspath} {tags}", "file.size>0").ok().lines().stream()
        .map(line -> List.of(line.split(" ")))
        .forEach(words -> actual.put(words.get(0), new TreeSet<>(words.subList(1, words.size()))));
    Stream.of(expected, actual)
        .forEach(files -> files.keySet().removeIf(file -> offline && file.contains("/drive/")));
    assertThat(actual).as("%s after %s", what, story).isEqualTo(expected);
  }

  private String anyFile() {
    return RandomTags.pick(random, List.copyOf(contentAt.keySet()));
  }

  private String newPath() {
    return RandomTags.pick(random, folders) + "/f" + ++serial;
  }
}
