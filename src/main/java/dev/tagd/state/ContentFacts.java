package dev.tagd.state;

/**
 * What the index knows of a content, besides its state.
 *
 * @param files how many files have it
 * @param filledAt when the earliest of its files got it, in nanoseconds; 0 if a record made it
 *     known
 * @param seenAt the tick of the scan that first found it
 * @param leftAt the tick of the last scan that found a file to have lost it
 * @param template whether a file in a folder called Templates has had it
 */
public record ContentFacts(long files, long filledAt, long seenAt, long leftAt, boolean template) {}
