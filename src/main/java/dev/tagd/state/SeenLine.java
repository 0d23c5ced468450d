package dev.tagd.state;

import dev.tagd.tag.TagRecord;

/**
 * A line of a sidecar, as it was last read or written.
 *
 * @param record a digest of its record's text; 0 without a sound one
 * @param gist that of its record
 * @param ahead whether it may have come ahead of a change to the file: its record was about another
 *     content, or went with it
 * @param goneSince when the whole line was found to be gone, in microseconds; else 0
 */
public record SeenLine(TagRecord tags, long record, long gist, boolean ahead, long goneSince) {
  public static final SeenLine NONE = new SeenLine(TagRecord.EMPTY, 0, 0, false, 0);

  /** Stands for the text of a record, or for the lack of one. */
  public static long digestOf(String record) {
    return record.isEmpty() ? 0 : Digest.of(record);
  }

  public boolean isGone() {
    return goneSince != 0;
  }

  /** What the sidecar has now, if it is as it was seen. */
  public TagRecord onDisk() {
    return isGone() ? TagRecord.EMPTY : tags;
  }

  public SeenLine goneAt(long time) {
    return new SeenLine(tags, record, gist, ahead, time);
  }
}
