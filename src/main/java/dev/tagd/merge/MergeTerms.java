package dev.tagd.merge;

import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.time.Instant;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * What a merge needs besides the copies.
 *
 * @param clashing those of some keys that break an exclusion when they are held together
 * @param neverHad whether a copy is known never to have had a tag's value
 * @param now the time for new stamps
 */
record MergeTerms(
    Predicate<TagKey> local,
    boolean newestWins,
    UnaryOperator<Set<TagKey>> clashing,
    boolean braking,
    BiPredicate<Copy, Tag> neverHad,
    Instant now) {}
