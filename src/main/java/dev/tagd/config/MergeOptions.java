package dev.tagd.config;

import dev.tagd.decide.Policy;
import dev.tagd.tag.Glob;
import dev.tagd.tag.TagKey;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The {@code [reconcile]} section.
 *
 * @param local globs for the keys that are never shared
 */
public record MergeOptions(
    Schedule schedule,
    boolean newestWins,
    List<Pattern> local,
    boolean shareInferred,
    boolean acrossOwners,
    long maxRemovals) {
  private static final long ANY_OWNER = -1;

  public boolean isLocal(TagKey key) {
    return key.isPerFileState()
        || (!local.isEmpty()
            && local.stream().anyMatch(glob -> glob.matcher(key.text()).matches()));
  }

  /** What two files with the same content must have in common to be copies. */
  public long ownerGroupOf(long owner) {
    return acrossOwners ? ANY_OWNER : owner;
  }

  /** {@code clashing} gives those of some keys that the ontology excludes together. */
  public Policy policy(UnaryOperator<Set<TagKey>> clashing) {
    return new Policy(this::isLocal, newestWins, clashing);
  }

  /** For reading tags, to which no reconcile adds any. */
  public Policy policy() {
    return policy(keys -> Set.of());
  }

  static MergeOptions read(Section section) {
    return new MergeOptions(
        section.get("schedule", Schedule::parse).orElse(new Schedule.Every(Duration.ofMinutes(1))),
        section
            .get("on_conflict", Section.oneOf(List.of("keep", "newest")))
            .orElse("keep")
            .equals("newest"),
        section
            .list(
                "local",
                globs ->
                    globs.stream()
                        .flatMap(MergeOptions::withParts)
                        .map(MergeOptions::keyGlob)
                        .toList())
            .orElse(List.of()),
        section.flag("share_inferred", true),
        section.flag("across_owners", false),
        section.count("max_removals", 1000));
  }

  /** Keys have a space where names have a separator, so {@code my_*} must match {@code my tag}. */
  private static Pattern keyGlob(String glob) {
    String folded = Normalizer.normalize(glob, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    return Glob.ofText(folded.replaceAll("[ _-]+(?![^\\[]*])", "[ _-]"));
  }

  /** {@code "a, b"} is most likely two tags. */
  private static Stream<String> withParts(String glob) {
    return Stream.concat(Stream.of(glob), Stream.of(glob.split(",\\s*", -1))).distinct();
  }
}
