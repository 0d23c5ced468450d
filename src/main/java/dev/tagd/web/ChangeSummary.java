package dev.tagd.web;

import dev.tagd.tag.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts what a command has changed into a few words. */
record ChangeSummary(List<Map<?, ?>> changes) {
  static final String NOTHING = "No tags were changed.";
  private static final int TAGS_NAMED = 5;

  String headline() {
    if (changes.isEmpty()) {
      return NOTHING;
    }
    List<String> tags = distinct("tag");
    String named =
        tags.size() > TAGS_NAMED
            ? Show.count(tags.size(), "tag")
            : tags.stream().map(tag -> "“" + tag + "”").collect(Collectors.joining(", "));
    String form =
        allLack("before")
            ? "Added %s to %s."
            : allLack("after") ? "Removed %s from %s." : "Changed %s on %s.";
    return form.formatted(named, Show.count(distinct("path").size(), "file"));
  }

  /** The values that were replaced, which is easy to do without meaning to. */
  Stream<String> replacedValues() {
    return changes.stream()
        .filter(
            change ->
                !value(change, "before").isEmpty()
                    && !value(change, "after").isEmpty()
                    && !value(change, "before").equals(value(change, "after")))
        .map(
            change ->
                "“%s” was %s, and is now %s."
                    .formatted(
                        StatusView.text(change, "tag"),
                        value(change, "before"),
                        value(change, "after")))
        .distinct();
  }

  private List<String> distinct(String field) {
    return changes.stream().map(change -> StatusView.text(change, field)).distinct().toList();
  }

  private boolean allLack(String side) {
    return changes.stream()
        .noneMatch(change -> change.get(side) instanceof Map<?, ?> tag && tag.containsKey("name"));
  }

  private static String value(Map<?, ?> change, String side) {
    Object value = change.get(side) instanceof Map<?, ?> tag ? tag.get("value") : null;
    return value == null ? "" : Json.write(value);
  }
}
