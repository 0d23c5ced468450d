package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.fs.FileStat;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import org.jspecify.annotations.Nullable;

/**
 * The folder that is being scanned.
 *
 * @param isNew whether the index had never seen a folder at this path
 * @param survey what was read of it ahead of time, if anything
 */
record Site(
    Update update,
    ScanPass pass,
    Root root,
    Folder folder,
    FolderSidecar sidecar,
    boolean isNew,
    @Nullable Survey survey) {
  /** What was read of a file that is new, in a folder that is new. */
  Survey.@Nullable Finding found(String name) {
    return survey != null && isNew && survey.isDeep() ? survey.at(name) : null;
  }

  /** The file's stat, if that was lately seen to be as the index has it. */
  @Nullable FileStat ifUnchanged(Entry entry) {
    Survey.Finding found = survey == null ? null : survey.at(entry.place().name());
    return found != null && found.stat().stamp().equals(entry.stamp()) ? found.stat() : null;
  }

  Index index() {
    return update.index();
  }

  long tick() {
    return update.batch().tick();
  }
}
