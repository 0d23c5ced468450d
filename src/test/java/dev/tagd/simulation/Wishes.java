package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What a person meant by their steps, with no rests between them. Where two stories leave the same
 * bytes on disk, it allows the results of both, and the story says why.
 */
final class Wishes {
  /** Stands for a tag that is not there. */
  static final String ABSENT = "";

  final Map<String, Text> files = new TreeMap<>();
  final List<String> story = new ArrayList<>();

  /** The edits in stores, and the saves, that no scan has come after. */
  private final List<Edit> edits = new ArrayList<>();

  private final List<Save> saves = new ArrayList<>();

  /** A content. For each name of a tag it has the words that its files may show. */
  record Text(String bytes, Map<String, Set<String>> tags) {
    Set<String> allowed(String key) {
      return tags.computeIfAbsent(key, none -> new TreeSet<>(Set.of(ABSENT)));
    }
  }

  private record Edit(Text text, String key, Set<String> before) {}

  private record Save(Text old, Text saved) {}

  static String keyOf(String word) {
    return word.replaceFirst("=.*", "");
  }

  void scanned() {
    edits.clear();
    saves.clear();
  }

  void command(Text text, String key, String word) {
    if (isEditedUnseen(text, key)) {
      story.add("(a store was edited too, maybe within the same tick of the clock)");
    } else {
      text.allowed(key).clear();
    }
    text.allowed(key).add(word);
    for (Edit edit : List.copyOf(edits)) {
      if (edit.text == text && edit.key.equals(key)) {
        edit.before.add(word);
      }
    }
  }

  /** {@code informed} says that the store showed the tag as it was last meant. */
  void storeEdit(Text text, String key, String word, boolean informed) {
    boolean alone = informed && !isEditedUnseen(text, key);
    edits.add(new Edit(text, key, new TreeSet<>(text.allowed(key))));
    if (alone) {
      text.allowed(key).clear();
    } else {
      story.add("(made apart from another edit, so both may stand)");
    }
    text.allowed(key).add(word);
    for (Text other : versionsOf(text)) {
      story.add("(no store says whether that was before or after the save)");
      other.allowed(key).add(word);
      text.allowed(key).addAll(other.allowed(key));
    }
  }

  /** A store of a content's file is about to be replaced, copied or left behind. */
  void disturb(Text text) {
    for (Edit edit : edits) {
      if (edit.text == text || versionsOf(text).stream().anyMatch(other -> other == edit.text)) {
        story.add("(the edit of " + edit.key + " may leave no trace)");
        edit.text.allowed(edit.key).addAll(edit.before);
        text.allowed(edit.key).addAll(edit.before);
      }
    }
  }

  Text save(Text old, String bytes) {
    disturb(old);
    Text saved = new Text(bytes, new TreeMap<>());
    old.tags.forEach((key, words) -> saved.tags.put(key, new TreeSet<>(words)));
    saves.add(new Save(old, saved));
    return saved;
  }

  /** Whether a content has come about since the last scan. */
  boolean isUnseen(Text text) {
    return saves.stream().anyMatch(save -> save.saved == text);
  }

  /** Nothing ties an unseen content to the one that it was saved from any more. */
  void loseTrack(Text text) {
    if (isUnseen(text)) {
      story.add("(a new file with these bytes would look the same)");
      text.tags.values().forEach(words -> words.add(ABSENT));
    }
  }

  void compare(Sandbox box, String what) {
    Map<String, List<String>> shown = new TreeMap<>();
    box.lines("find", "--direct", "-o", "{fspath} {tags}", "file.size>0").stream()
        .map(line -> List.of(line.split(" ")))
        .forEach(words -> shown.put(words.get(0), words.subList(1, words.size())));
    assertThat(shown.keySet()).as("%s after %s", what, story).isEqualTo(files.keySet());
    files.forEach(
        (file, text) -> {
          Map<String, String> has = new TreeMap<>();
          text.tags.keySet().forEach(key -> has.put(key, ABSENT));
          shown.get(file).forEach(word -> has.put(keyOf(word), word));
          has.forEach(
              (key, word) ->
                  assertThat(word)
                      .as("%s of %s in %s after %s", key, file, what, story)
                      .isIn(text.allowed(key)));
        });
  }

  private boolean isEditedUnseen(Text text, String key) {
    return edits.stream().anyMatch(edit -> edit.text == text && edit.key.equals(key));
  }

  /** The other contents that unseen saves connect with one. */
  private List<Text> versionsOf(Text text) {
    List<Text> all = new ArrayList<>(List.of(text));
    for (int i = 0; i < all.size(); i++) {
      Text one = all.get(i);
      saves.stream()
          .filter(save -> save.old == one || save.saved == one)
          .flatMap(save -> Stream.of(save.old, save.saved))
          .filter(other -> all.stream().noneMatch(known -> known == other))
          .toList()
          .forEach(all::add);
    }
    return all.subList(1, all.size());
  }
}
