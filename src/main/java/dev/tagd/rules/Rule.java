package dev.tagd.rules;

import dev.tagd.tag.BoundedText;
import dev.tagd.tag.PythonRegex;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;

/**
 * One regexp rule.
 *
 * @param source where it stands, as {@code file:line}
 * @param onPath whether it is matched against the path below the root, and not the name
 * @param typedBySuffix whether a group's name gives its type, as in the sections dialect
 */
public record Rule(
    String source,
    PythonRegex regex,
    TagList fixed,
    boolean onPath,
    boolean typedBySuffix,
    BoundedText.Allowance allowance) {

  public String cutOffMessage() {
    return source
        + ": the pattern backtracks too much and was cut off; avoid a repeat inside a repeat";
  }

  /** The tags that this rule gives to a name or path in NFC. */
  List<Tag> apply(String subject) {
    Matcher match = BoundedText.find(regex.pattern(), subject, allowance);
    if (match == null) {
      return List.of();
    }
    List<Tag> tags = new ArrayList<>();
    for (Map.Entry<String, Integer> group : regex.groups().entrySet()) {
      String name = group.getKey();
      String text = match.group(group.getValue());
      if (text != null) {
        tags.addAll(typedBySuffix ? Captures.bySuffix(name, text) : Captures.byContent(name, text));
      }
    }
    for (Tag tag : fixed) {
      tags.add(tag);
    }
    return tags;
  }
}
