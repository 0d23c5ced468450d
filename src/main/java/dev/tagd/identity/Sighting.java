package dev.tagd.identity;

import dev.tagd.fs.FileStat;
import dev.tagd.index.Absence;
import dev.tagd.index.Entry;
import dev.tagd.index.Place;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file or folder that a scan finds at a place where the index has nothing, or something else. */
public record Sighting(Place place, FileStat stat) {
  /** An entry with the same inode, and what became of its path. */
  public record Candidate(Entry entry, Whereabouts whereabouts) {}

  /** What a move leaves at the old place. */
  public enum Trace {
    NOTHING,
    /** A sidecar line that is to be dropped. */
    LINE,
    /**
     * Such a line; and the tags wait there for a moment, as the rename may be the first half of a
     * save.
     */
    LINE_AND_TAGS,
    /** The file became an editor's backup, so its tags also wait there for the new version. */
    TAGS
  }

  /** Whether an entry is of this very inode. Only those need be looked for at their paths. */
  public boolean isSameFileAs(Entry entry) {
    return entry.isFolder() == stat.isFolder() && entry.stamp().isSameFile(stat.stamp());
  }

  /** The entry that has moved here. If there is none, the file is new, or is a new hard link. */
  public Optional<Entry> movedEntry(List<Candidate> candidates) {
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    Set<Long> ids =
        candidates.stream().map(candidate -> candidate.entry().id()).collect(Collectors.toSet());
    return plausible(candidates).stream()
        .filter(this::hasLeft)
        // A stand-in only holds the old place of one of the others.
        .filter(name -> name.entry().heir().stream().noneMatch(ids::contains))
        // After a save its heir is the new version, but it still is no name of its own.
        .filter(name -> !name.entry().isBareStandIn() || ids.size() == 1)
        .min(likeliestFirst())
        .map(Candidate::entry);
  }

  /** Of several hard links, it is one that has just gone, and at best one that was not saved. */
  private Comparator<Candidate> likeliestFirst() {
    return Comparator.comparing((Candidate name) -> name.entry().heir().isPresent())
        .thenComparing(name -> !name.entry().place().equals(place))
        .thenComparing(name -> !name.entry().place().name().equals(place.name()))
        .thenComparing(name -> name.whereabouts() == Whereabouts.GONE_EARLIER)
        .thenComparing(name -> name.whereabouts() == Whereabouts.REPLACED)
        .thenComparing(name -> -name.entry().absence().map(Absence::since).orElse(Long.MAX_VALUE))
        .thenComparing(name -> name.entry().id());
  }

  public Trace traceOf(Entry moved) {
    if (moved.place().equals(place) || !(moved.isPresent() || moved.holdsPlace())) {
      return Trace.NOTHING;
    }
    if (moved.isFolder()) {
      return Trace.LINE;
    }
    if (BackupNames.isBackupOf(place.name(), moved.place().name())) {
      return Trace.TAGS;
    }
    return moved.place().folder() == place.folder() && !moved.own().isEmpty()
        ? Trace.LINE_AND_TAGS
        : Trace.LINE;
  }

  /**
   * Whether the sidecar line at this place is still about a file that the index knows. The newcomer
   * then takes only what has changed on it. A line that is about no known file applies in full.
   */
  public boolean isLineClaimed(@Nullable Entry lineOwner, @Nullable Entry moved) {
    return lineOwner != null
        && (replaces(lineOwner)
            || (moved != null && lineOwner.id() == moved.id())
            || !lineOwner.place().equals(place));
  }

  /** Whether this has taken the place of a file that has gone. */
  public boolean replaces(@Nullable Entry former) {
    return former != null && former.holdsPlace() && former.place().equals(place);
  }

  /**
   * If the names that the file had until lately make up its links, and one has gone, then this is
   * that one. The others were deleted.
   */
  private List<Candidate> plausible(List<Candidate> candidates) {
    List<Candidate> recent =
        candidates.stream().filter(candidate -> isRecentName(candidate.entry())).toList();
    return recent.size() >= stat.links()
            && recent.stream().anyMatch(name -> name.whereabouts() != Whereabouts.IN_PLACE)
        ? recent
        : candidates;
  }

  private static boolean isRecentName(Entry entry) {
    return entry.isPresent() || (entry.holdsPlace() && entry.heir().isEmpty());
  }

  /**
   * With several hard links, this may be a new name while the old one moved with its folder. It is
   * entered as new, and {@link Replacement} corrects that if the old name is then taken.
   */
  private boolean hasLeft(Candidate candidate) {
    return switch (candidate.whereabouts()) {
      case IN_PLACE -> false;
      case GONE, REPLACED, GONE_EARLIER -> true;
      case GONE_WITH_FOLDER -> stat.isFolder() || stat.links() == 1;
    };
  }
}
