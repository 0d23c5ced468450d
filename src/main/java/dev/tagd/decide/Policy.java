package dev.tagd.decide;

import dev.tagd.tag.TagKey;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The settings that bear on which tags a file shows.
 *
 * @param local the keys that copies do not share
 * @param newestWins whether the latest value settles a conflict
 * @param clashing those of some keys that the ontology excludes together
 */
public record Policy(
    Predicate<TagKey> local, boolean newestWins, UnaryOperator<Set<TagKey>> clashing) {}
