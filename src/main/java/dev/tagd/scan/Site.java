package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;

/**
 * The folder that is being scanned.
 *
 * @param isNew whether the index had never seen a folder at this path
 */
record Site(
    Update update, ScanPass pass, Root root, Folder folder, FolderSidecar sidecar, boolean isNew) {
  Index index() {
    return update.index();
  }

  long tick() {
    return update.batch().tick();
  }
}
