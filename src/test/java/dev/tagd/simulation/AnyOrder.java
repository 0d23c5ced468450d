package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Sandbox;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One random sequence in which any step may follow any other, and scans come by chance alone. */
final class AnyOrder {
  private static final int STEPS = 30;

  private final Sandbox box;
  private final Random random;
  private final Wishes wishes = new Wishes();
  private final List<String> folders = new ArrayList<>(List.of("a", "b"));

  /** The tags of contents that were edited since the last reconcile, so that stores may lag. */
  private final Set<String> lagging = new HashSet<>();

  /** The files that have got their names since the last scan. */
  private final Set<String> moved = new HashSet<>();

  private Runnable openEditor = () -> {};
  private int serial;

  AnyOrder(Sandbox box, int seed) {
    this.box = box;
    this.random = new Random(new SplittableRandom(seed).nextLong());
    tell("seed " + seed);
  }

  void run() {
    folders.forEach(box::mkdir);
    for (int i = 0; i < 3; i++) {
      create(newPath());
      command(anyFile());
    }
    reconcile();
    List<Consumer<String>> steps =
        List.of(
            this::command,
            this::command,
            this::editAttribute,
            this::editLine,
            this::save,
            this::save,
            this::copy,
            this::copy,
            this::link,
            this::rename,
            this::renameFolder,
            this::touch,
            this::reuseName,
            this::useEditor,
            this::useEditor,
            this::rewriteSidecar,
            file -> sync(),
            file -> sync(),
            file -> reconcile());
    for (int i = 0; i < STEPS; i++) {
      RandomTags.pick(random, steps).accept(anyFile());
      awaitTick();
    }
    reconcile();
    wishes.compare(box, "the index");
    assertThat(box.lines("reconcile")).as("a second pass after %s", wishes.story).isEmpty();
    assertThat(box.doubts())
        .as("after %s", wishes.story)
        .allMatch(doubt -> doubt.startsWith("displaced"));
    box.deleteIndex();
    reconcile();
    wishes.compare(box, "a new index");
  }

  private void command(String file) {
    Wishes.Text text = wishes.files.get(file);
    String key = anyKey(text);
    String word = random.nextInt(3) == 0 ? Wishes.ABSENT : wordFor(key);
    tell("tagd tag " + file + " " + (word.isEmpty() ? "-" + key : word));
    box.tagd("tag", file, "--", word.isEmpty() ? "-" + key : word);
    wishes.command(text, key, word);
    lagging.add(key);
  }

  private void editAttribute(String file) {
    String before = box.xdg(file);
    List<String> words =
        edited(file, "attribute", before == null ? List.of() : List.of(before.split(",")));
    box.setXdg(file, words.isEmpty() ? null : String.join(",", words));
  }

  private void editLine(String file) {
    String sidecar = Intent.sidecarOf(file);
    box.write(sidecar, withLine(box.read(sidecar), file, edited(file, "line", box.line(file))));
  }

  /** Sets or removes one tag among those that a store shows. */
  private List<String> edited(String file, String store, List<String> shown) {
    Wishes.Text text = wishes.files.get(file);
    String key = anyKey(text);
    List<String> words = new ArrayList<>(shown);
    String old =
        shown.stream()
            .filter(word -> Wishes.keyOf(word).equals(key))
            .findAny()
            .orElse(Wishes.ABSENT);
    String word =
        !old.isEmpty() && (old.equals(key) || random.nextBoolean()) ? Wishes.ABSENT : wordFor(key);
    words.remove(old);
    if (!word.isEmpty()) {
      words.add(word);
    }
    tell(store + " of " + file + " " + shown + " to " + words);
    wishes.storeEdit(
        text, key, word, text.allowed(key).equals(Set.of(old)) && !lagging.contains(key));
    lagging.add(key);
    return words;
  }

  /** Opens a sidecar, or saves the one that is open with a further tag, whatever happened since. */
  private void useEditor(String file) {
    openEditor.run();
    openEditor = () -> {};
    String sidecar = Intent.sidecarOf(file);
    String buffer = box.read(sidecar);
    Wishes.Text text = wishes.files.get(file);
    List<String> line = box.line(file);
    if (random.nextBoolean() && !line.isEmpty()) {
      tell("open " + sidecar);
      openEditor =
          () -> {
            if (wishes.files.get(file) == text) {
              String tag = "t" + ++serial;
              tell("save the open " + sidecar + " with " + tag + " on " + file);
              inFolderOf(file).forEach(wishes::disturb);
              box.write(
                  sidecar,
                  withLine(buffer, file, Stream.concat(line.stream(), Stream.of(tag)).toList()));
              wishes.storeEdit(text, tag, tag, true);
              lagging.add(tag);
            }
          };
    }
  }

  private void rewriteSidecar(String file) {
    String sidecar = Intent.sidecarOf(file);
    if (box.exists(sidecar) && !box.unrecorded(sidecar).isEmpty()) {
      tell("a script writes the lines of " + sidecar + " anew");
      inFolderOf(file).forEach(wishes::disturb);
      box.write(sidecar, box.unrecorded(sidecar));
    }
  }

  private void save(String file) {
    Wishes.Text old = wishes.files.get(file);
    Wishes.Text saved = wishes.save(old, "version " + ++serial);
    int way = random.nextInt(3);
    tell("save " + file + List.of(" in place", " by a rename", " with a backup").get(way));
    if (way == 0) {
      box.write(file, saved.bytes());
      long inode = box.stamp(file).inode();
      wishes.files.replaceAll((other, text) -> box.stamp(other).inode() == inode ? saved : text);
    } else if (way == 1) {
      box.write(file + ".tmp", saved.bytes());
      box.move(file + ".tmp", file);
    } else {
      box.move(file, file + "~");
      box.write(file, saved.bytes());
      box.delete(file + "~");
    }
    wishes.files.put(file, saved);
    if (moved.contains(file)) {
      wishes.loseTrack(saved);
    }
  }

  private void copy(String file) {
    String to = newPath();
    boolean all = random.nextBoolean();
    tell("cp " + (all ? "-a " : "") + file + " " + to);
    if (all) {
      Sandbox.io(
          () -> Files.copy(box.path(file), box.path(to), StandardCopyOption.COPY_ATTRIBUTES));
    } else {
      box.write(to, box.read(file));
    }
    arrive(to, wishes.files.get(file));
  }

  private void link(String file) {
    String to = newPath();
    tell("ln " + file + " " + to);
    Sandbox.io(() -> Files.createLink(box.path(to), box.path(file)));
    // Once a save replaces the first name, the disk looks as if the file had been renamed.
    moved.add(file);
    arrive(to, wishes.files.get(file));
  }

  private void rename(String file) {
    String to = newPath();
    tell("mv " + file + " " + to);
    box.move(file, to);
    Wishes.Text text = wishes.files.remove(file);
    wishes.loseTrack(text);
    if (moved.contains(file)) {
      wishes.disturb(text);
    }
    arrive(to, text);
  }

  private void renameFolder(String file) {
    String from = Intent.folderOf(file);
    String to = "d" + ++serial;
    tell("mv " + from + " " + to);
    box.move(from, to);
    folders.set(folders.indexOf(from), to);
    for (String old : List.copyOf(wishes.files.keySet())) {
      if (old.startsWith(from + "/")) {
        String now = to + old.substring(from.length());
        wishes.files.put(now, wishes.files.remove(old));
        if (moved.remove(old)) {
          moved.add(now);
        }
      }
    }
  }

  private void touch(String file) {
    Duration by = Duration.ofDays(random.nextInt(-400, 1));
    tell("touch " + file + " " + by.toDays());
    box.date(file, by);
  }

  /** Without the reconcile, the disk would look as it does after a save. */
  private void reuseName(String file) {
    tell("rm " + file);
    wishes.disturb(wishes.files.get(file));
    wishes.loseTrack(wishes.files.get(file));
    box.delete(file);
    reconcile();
    create(file);
  }

  private void create(String file) {
    tell("create " + file);
    Wishes.Text text = new Wishes.Text("text " + ++serial, new TreeMap<>());
    box.write(file, text.bytes());
    arrive(file, text);
  }

  private void arrive(String file, Wishes.Text text) {
    wishes.files.put(file, text);
    moved.add(file);
  }

  private void sync() {
    scanBy("sync");
  }

  private void reconcile() {
    scanBy("reconcile");
    lagging.clear();
  }

  private void scanBy(String command) {
    tell(command);
    box.tagd(command).ok();
    wishes.scanned();
    moved.clear();
  }

  /** A person is slower than the clock that dates files. */
  private void awaitTick() {
    box.write("../clock", "tick");
    long before = box.stamp("../clock").mtime();
    Machine.eventually(
        () -> {
          box.write("../clock", "tock");
          assertThat(box.stamp("../clock").mtime()).isGreaterThan(before);
        });
  }

  private String withLine(String sidecar, String file, List<String> words) {
    String name = box.at(file).name();
    return sidecar.replaceAll("(?m)^" + Pattern.quote(name) + "( .*)?\n", "")
        + (name + " " + String.join(" ", words)).strip()
        + "\n";
  }

  private List<Wishes.Text> inFolderOf(String file) {
    return wishes.files.keySet().stream()
        .filter(other -> Intent.folderOf(other).equals(Intent.folderOf(file)))
        .map(wishes.files::get)
        .toList();
  }

  private String anyKey(Wishes.Text text) {
    List<String> keys = new ArrayList<>(List.of("v", "t" + ++serial));
    keys.addAll(text.tags().keySet());
    return RandomTags.pick(random, keys);
  }

  private String wordFor(String key) {
    return key.equals("v") ? "v=" + ++serial : key;
  }

  private String anyFile() {
    return RandomTags.pick(random, List.copyOf(wishes.files.keySet()));
  }

  private String newPath() {
    return RandomTags.pick(random, folders) + "/f" + ++serial + ".txt";
  }

  private void tell(String step) {
    wishes.story.add(step);
  }
}
