package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * What people meant by their changes to one content, on all machines. A tag must stay unless
 * someone who saw it took it off. Each tag and value is set only once, which makes that exact;
 * {@link #FAVOURITE} alone comes and goes.
 */
final class SharedIntent {
  static final String FAVOURITE = "fav";

  private final Set<String> set = new TreeSet<>();
  private final Set<String> removed = new TreeSet<>();

  /**
   * Whether it must be there in the end; empty if the changes were made apart, and either will do.
   */
  private Optional<Boolean> favourite = Optional.of(false);

  private final Set<Member> favouredBy = new HashSet<>();

  void added(String tag, Member by) {
    set.add(tag);
    if (tag.equals(FAVOURITE)) {
      favourite = Optional.of(true);
      favouredBy.add(by);
    }
  }

  void removed(String tag, Member by) {
    removed.add(tag);
    if (tag.equals(FAVOURITE)) {
      favourite = Set.of(by).containsAll(favouredBy) ? Optional.of(false) : Optional.empty();
    }
  }

  void cloned(Member original, Member clone) {
    if (favouredBy.contains(original)) {
      favouredBy.add(clone);
    }
  }

  void check(Set<String> shown) {
    Set<String> staying = new TreeSet<>(set);
    staying.removeAll(removed);
    Set<String> gone = new TreeSet<>(removed);
    if (favourite.orElse(false)) {
      staying.add(FAVOURITE);
    }
    if (favourite.orElse(true)) {
      gone.remove(FAVOURITE);
    }
    assertThat(staying.stream().filter(tag -> !shown.contains(tag))).as("lost").isEmpty();
    assertThat(shown.stream().filter(tag -> !set.contains(tag))).as("invented").isEmpty();
    assertThat(shown.stream().filter(gone::contains)).as("back again").isEmpty();
  }
}
