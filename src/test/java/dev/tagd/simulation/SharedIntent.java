package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
  private final List<Removal> removals = new ArrayList<>();

  /**
   * Whether it must be there in the end; empty if the changes were made apart, and either will do.
   */
  private Optional<Boolean> favourite = Optional.of(false);

  private final Set<Member> favouredBy = new HashSet<>();

  /** The machines that have lost their index, and not synced since. */
  private final Set<Member> withoutView = new HashSet<>();

  private final Map<String, Member> unsent = new HashMap<>();

  /** What was not yet sent when its machine was cloned, and so counts as set on both. */
  private final Set<String> setTwice = new HashSet<>();

  /**
   * What a machine had when it lost its index. If the hub forgets too, that counts as set there.
   */
  private final Set<String> foundAnew = new HashSet<>();

  private boolean everRestored;

  /**
   * If a machine loses its index while the hub does not have a removal, the sidecar alone is left
   * of it. A stamp there holds for a tag without a value, as long as the hub knows what the machine
   * was given.
   */
  private final class Removal {
    final String tag;
    final Member by;
    boolean stamped;
    boolean sent;
    boolean hubRestored;
    boolean rebuilt;
    boolean rebuiltUnsent;

    Removal(String tag, Member by, boolean stamped) {
      this.tag = tag;
      this.by = by;
      this.stamped = stamped;
      this.rebuiltUnsent = withoutView.contains(by);
    }

    boolean mayBeForgotten() {
      return (rebuiltUnsent && (!stamped || tag.contains("=") || everRestored))
          || (rebuilt && hubRestored);
    }
  }

  void added(String tag, Member by) {
    set.add(tag);
    unsent.put(tag, by);
    if (tag.equals(FAVOURITE)) {
      favourite = Optional.of(true);
      favouredBy.add(by);
    }
  }

  /** A line that is edited by hand gets its stamp only later. */
  void removed(String tag, Member by, boolean byHand) {
    removals.add(new Removal(tag, by, !byHand));
    if (tag.equals(FAVOURITE)) {
      favourite = Set.of(by).containsAll(favouredBy) ? Optional.of(false) : Optional.empty();
    }
  }

  void synced(Member machine) {
    withoutView.remove(machine);
    unsent.values().removeIf(machine::equals);
    removals.stream().filter(one -> one.by == machine).forEach(one -> one.sent = true);
  }

  void rebuilt(Member machine, Set<String> shown) {
    foundAnew.addAll(shown);
    withoutView.add(machine);
    removals.stream()
        .filter(one -> one.by == machine)
        .forEach(
            one -> {
              one.rebuilt = true;
              one.rebuiltUnsent |= !one.sent;
            });
  }

  void hubRestored() {
    everRestored = true;
    removals.forEach(one -> one.hubRestored = true);
  }

  void stampsLapsed() {
    removals.forEach(one -> one.stamped = false);
  }

  void cloned(Member original, Member clone) {
    unsent.keySet().stream().filter(tag -> unsent.get(tag) == original).forEach(setTwice::add);
    if (withoutView.contains(original)) {
      withoutView.add(clone);
    }
    if (favouredBy.contains(original)) {
      favouredBy.add(clone);
    }
  }

  void check(Set<String> shown) {
    Set<String> staying = new TreeSet<>(set);
    Set<String> gone = new TreeSet<>();
    for (Removal removal : removals) {
      staying.remove(removal.tag);
      if (!removal.mayBeForgotten() && !setTwice.contains(removal.tag)) {
        gone.add(removal.tag);
      }
    }
    // Others may have removed a value too, but the machine that forgot sends it as its own.
    removals.stream()
        .filter(
            one ->
                one.tag.contains("=")
                    && (one.mayBeForgotten() || (everRestored && foundAnew.contains(one.tag))))
        .forEach(one -> gone.remove(one.tag));
    if (favourite.orElse(false)) {
      staying.add(FAVOURITE);
    }
    if (favourite.orElse(true)
        || removals.stream().anyMatch(one -> one.tag.equals(FAVOURITE) && one.mayBeForgotten())) {
      gone.remove(FAVOURITE);
    }
    assertThat(staying.stream().filter(tag -> !shown.contains(tag))).as("lost").isEmpty();
    assertThat(shown.stream().filter(tag -> !set.contains(tag))).as("invented").isEmpty();
    assertThat(shown.stream().filter(gone::contains)).as("back again").isEmpty();
  }
}
