package dev.tagd.state;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What has happened to a file since its tags were last decided. The order is stored in the index.
 */
public enum News {
  /** Its stores are to be read. Without this, it counts as decided. */
  CHANGED,
  /** It has come to its name, by a move or as a new file. */
  ARRIVED,
  /** tagd has never seen it before. */
  FIRST,
  /** Its size or mtime has changed. */
  WRITTEN,
  /** A daemon was watching. */
  WATCHED,
  /** Its line has changed. */
  LINE,
  /** The sidecar that changed its line was delivered. */
  DELIVERED,
  /** That sidecar was emptied, cut short or replaced by another. */
  REPLACED,
  /** A new conflict copy speaks of it. */
  CONFLICTED,
  /** Its line is gone, and it has outlasted that. */
  OUTLASTED,
  /** An edit of its content found it changed or gone, which a scan has yet to see. */
  FROZEN;

  public static long toBits(Set<News> news) {
    long bits = 0;
    for (News one : news) {
      bits |= 1L << one.ordinal();
    }
    return bits;
  }

  public static Set<News> fromBits(long bits) {
    return bits == 0
        ? Set.of()
        : Stream.of(values())
            .filter(one -> (bits >> one.ordinal() & 1) != 0)
            .collect(Collectors.toCollection(() -> EnumSet.noneOf(News.class)));
  }
}
