package dev.tagd.scan;

/** What is at the path where the index has an entry. */
enum Whereabouts {
  /** Its file is still there, or was when the other name was linked, or nobody can tell. */
  IN_PLACE,
  /** Nothing is there any more. */
  GONE,
  /** Another file has just taken the name, as after a save. */
  REPLACED,
  /** An earlier pass found it missing. */
  GONE_EARLIER,
  /** Its whole folder is gone, so it may yet turn up with that folder under another path. */
  GONE_WITH_FOLDER
}
