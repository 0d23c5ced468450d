package dev.tagd.derive;

import dev.tagd.fs.FilePath;
import dev.tagd.rules.RuleSet;
import dev.tagd.tag.TagList;
import org.jspecify.annotations.Nullable;

/**
 * The tags that some rules gave to a file, kept so that they need not be tried on it twice.
 *
 * @param root what its path was relative to; null if only the name rules were tried
 */
public record RuleResult(RuleSet rules, @Nullable FilePath root, TagList tags) {
  /**
   * Whether this result is still valid in a folder: the same rules apply, and path rules start at
   * the same root.
   */
  boolean holdsIn(FolderContext context) {
    return rules.rules().equals(context.rules().rules())
        && (context.root().equals(root) || !rules.hasPathRules());
  }
}
