package dev.tagd.web;

import java.util.List;

/**
 * The links to the other pages of a list.
 *
 * @param number counts from 1
 * @param last 0 if it is not known
 */
record Pager(Href here, int number, boolean hasMore, int last) {
  /** The part of a list that a request asks for, or the last. */
  record Part<T>(List<T> items, Pager pager) {}

  static <T> Part<T> part(List<T> all, int size, Href here, int wanted) {
    int last = Math.max(1, (all.size() + size - 1) / size);
    int number = Math.min(wanted, last);
    return new Part<>(
        all.subList((number - 1) * size, Math.min(all.size(), number * size)),
        new Pager(here, number, number < last, last));
  }

  String to(int page) {
    return here.with("page", page == 1 ? "" : page).text();
  }
}
