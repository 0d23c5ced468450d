package dev.tagd.scan;

/** How far a scan trusts that files are unchanged. */
public enum ScanMode {
  /** A file is hashed again if its stamp changed and nothing explains that. */
  NORMAL,
  /** Every file is hashed again. */
  VERIFY,
  /** The caller has just made the renames that the scan will find, so those need no new hash. */
  AFTER_RENAMES
}
