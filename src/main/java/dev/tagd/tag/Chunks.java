package dev.tagd.tag;

import java.util.ArrayList;
import java.util.List;

/** Cuts a long list into pieces. */
public final class Chunks {
  private Chunks() {}

  /** Views of the list, each of this size but for the last. */
  public static <T> List<List<T>> of(List<T> items, int size) {
    List<List<T>> chunks = new ArrayList<>();
    for (int start = 0; start < items.size(); start += size) {
      chunks.add(items.subList(start, Math.min(items.size(), start + size)));
    }
    return chunks;
  }
}
