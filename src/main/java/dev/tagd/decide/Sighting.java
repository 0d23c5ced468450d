package dev.tagd.decide;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.state.ContentKey;
import dev.tagd.state.News;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder, as a scan has found it.
 *
 * @param content null for a folder, and until the file is hashed
 * @param blank whether it is a folder, empty, or one byte repeated
 * @param leftAnother whether its content is new to it, and has just left another name
 * @param hasOtherStores whether files of other programs may tell of its tags, which are read later
 * @param since the tick at which it was first seen with its content
 * @param seenAt the tick at which it was last seen to change
 */
public record Sighting(
    FilePath path,
    boolean folder,
    FileStamp stamp,
    long owner,
    @Nullable ContentKey content,
    boolean blank,
    boolean leftAnother,
    boolean hasOtherStores,
    Set<News> news,
    long since,
    long seenAt) {

  boolean has(News one) {
    return news.contains(one);
  }

  /** A camera numbers its pictures anew, and never saves one again. */
  boolean isOnCardUnwatched() {
    return path.text().contains("/DCIM/") && !has(News.WATCHED);
  }

  /** When it came to its name, in microseconds. */
  long cameAt(long notBefore) {
    long birth = stamp.birth() / 1000;
    return Math.min(seenAt, birth > notBefore ? birth : stamp.ctime() / 1000);
  }
}
