package dev.tagd.scan;

/**
 * A request in a pass's queue, and how it got there.
 *
 * @param askedByParent whether the scan of its parent folder asked for it
 * @param thorough whether every store is read, even if nothing seems to have changed
 * @param inNewRoot whether the index had never seen the root that it is in
 */
record Visit(ScanRequest request, boolean askedByParent, boolean thorough, boolean inNewRoot) {
  Visit(ScanRequest request) {
    this(request, false, false, false);
  }
}
