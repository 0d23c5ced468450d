package dev.tagd.index;

import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagLine;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder in the index, or the memory of a missing one. It is a working copy of a row,
 * valid within one transaction: changes reach the index by {@link Entries#save}.
 */
public final class Entry {
  private final boolean folder;
  private final Set<Part> changed = EnumSet.noneOf(Part.class);
  private OptionalLong id = OptionalLong.empty();
  private Place place;
  private @Nullable FilePath path;
  private FileStamp stamp;
  private long owner;
  private Content content;
  private Optional<Absence> absence = Optional.empty();
  private Tagging tagging = Tagging.EMPTY;
  private String shared = "";
  private String effective = "";
  private String savedEffective = "";
  private TagRecord savedOwn = TagRecord.EMPTY;
  private @Nullable ContentHash savedHash;
  private @Nullable TagList parsedShared;
  private @Nullable EffectiveTags parsed;

  /** The groups of columns that are written apart, so that untouched indexes are left alone. */
  enum Part {
    PLACE,
    INODE,
    STAMP,
    CONTENT,
    TAGGING,
    DERIVED
  }

  /** An entry that is not in the index yet. */
  public Entry(Place place, boolean folder, FileStamp stamp, long owner, Content content) {
    this.place = place;
    this.folder = folder;
    this.stamp = stamp;
    this.owner = owner;
    this.content = content;
  }

  /** Only an entry that has been saved has one. */
  public long id() {
    return id.orElseThrow();
  }

  boolean isSaved() {
    return id.isPresent();
  }

  public Place place() {
    return place;
  }

  public FilePath path() {
    path = path == null ? place.path() : path;
    return path;
  }

  public boolean isFolder() {
    return folder;
  }

  public FileStamp stamp() {
    return stamp;
  }

  public long owner() {
    return owner;
  }

  public Content content() {
    return content;
  }

  /** Empty while the file is present. */
  public Optional<Absence> absence() {
    return absence;
  }

  /** Whether it is missing, and a new file at its path would take its tags. */
  public boolean holdsPlace() {
    return absence.isPresent() && absence.get().holdsPlace();
  }

  /** See {@link Absence#replacedIn}. */
  public OptionalLong replacedIn() {
    return absence.isPresent() ? absence.get().replacedIn() : OptionalLong.empty();
  }

  /** See {@link Absence#heir}. */
  public OptionalLong heir() {
    return absence.isPresent() ? absence.get().heir() : OptionalLong.empty();
  }

  /** Whether its tags have an heir, and it has no current hash by which to pass them to another. */
  public boolean isBareStandIn() {
    return heir().isPresent() && content.state() == Content.State.FAILED;
  }

  public boolean isPresent() {
    return absence.isEmpty();
  }

  public Tagging tagging() {
    return tagging;
  }

  public TagRecord own() {
    return tagging.own();
  }

  /** The name-rule tags that the copies of this content agree on. */
  public TagList shared() {
    if (parsedShared == null) {
      parsedShared = shared.isEmpty() ? TagList.EMPTY : TagLine.parse(shared).tags();
    }
    return parsedShared;
  }

  public EffectiveTags effective() {
    parsed = parsed == null ? EffectiveTags.parse(effective) : parsed;
    return parsed;
  }

  /** The hash by which it has copies: a current one, of a file that is not blank. */
  public @Nullable ContentHash groupHash() {
    return isBlank() ? null : content.current();
  }

  /** Whether it has left its content and come back to it, as by an edit that was taken back. */
  public boolean hadContentBefore() {
    ContentHash hash = content.hash();
    return hash != null && tagging.lineage().had(hash);
  }

  /** Whether it is empty or one byte repeated. Such bytes say nothing of which file it is. */
  public boolean isBlank() {
    return stamp.size() == 0 || content.state() == Content.State.UNIFORM;
  }

  public void setPlace(Place newPlace) {
    place = note(Part.PLACE, place, newPlace);
    path = null;
  }

  public void setMissing(Absence newAbsence) {
    absence = note(Part.PLACE, absence, Optional.of(newAbsence));
  }

  public void setPresent() {
    absence = note(Part.PLACE, absence, Optional.empty());
  }

  /** Changes what is remembered of a missing file. A present one stays as it is. */
  public void changeAbsence(UnaryOperator<Absence> change) {
    absence = note(Part.PLACE, absence, absence.map(change));
  }

  public void setStamp(FileStamp newStamp, long newOwner) {
    if (isSaved() && stamp.inode() != newStamp.inode()) {
      changed.add(Part.INODE);
    }
    stamp = note(Part.STAMP, stamp, newStamp);
    owner = note(Part.STAMP, owner, newOwner);
  }

  public void setContent(Content newContent) {
    content = note(Part.CONTENT, content, newContent);
  }

  public void setTagging(Tagging newTagging) {
    tagging = note(Part.TAGGING, tagging, newTagging);
  }

  /** Returns whether that changed anything. */
  public boolean setShared(TagList tags) {
    String before = shared;
    shared = note(Part.DERIVED, shared, tags.isEmpty() ? "" : tags.toString());
    parsedShared = tags;
    return !shared.equals(before);
  }

  /** Returns whether that changed anything. */
  public boolean setEffective(EffectiveTags tags) {
    String before = effective;
    effective = note(Part.DERIVED, effective, tags.format());
    parsed = tags;
    return !effective.equals(before);
  }

  String sharedText() {
    return shared;
  }

  String effectiveText() {
    return effective;
  }

  String savedEffectiveText() {
    return savedEffective;
  }

  boolean hasChangedNotes() {
    return !savedOwn.notes().equals(own().notes());
  }

  /** The contents of which its unsaved changes alter the places or the tags. */
  List<ContentHash> contentsTouched() {
    boolean touched =
        !isSaved()
            || changed.contains(Part.PLACE)
            || changed.contains(Part.CONTENT)
            || !savedOwn.equals(own());
    return touched
        ? Stream.of(savedHash, content.hash()).filter(Objects::nonNull).distinct().toList()
        : List.of();
  }

  Set<Part> changedParts() {
    return changed;
  }

  void setDerivedText(String sharedText, String effectiveText) {
    shared = sharedText;
    effective = effectiveText;
  }

  /** Takes its values as those that the index holds. */
  void markSaved(long savedId) {
    id = OptionalLong.of(savedId);
    savedEffective = effective;
    savedOwn = own();
    savedHash = content.hash();
    changed.clear();
  }

  private <T> T note(Part part, T before, T after) {
    if (isSaved() && !before.equals(after)) {
      changed.add(part);
    }
    return after;
  }
}
