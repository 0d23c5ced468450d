package dev.tagd.fs;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * What tells that a file changed, without opening it. Times are in nanoseconds. There is no device
 * number, because those change between mounts.
 *
 * @param birth 0 where the file system does not say. Where inode numbers last for one mount at
 *     most, it is a negative number that stands for that mount.
 */
public record FileStamp(long size, long mtime, long ctime, long inode, long birth) {

  /** Whether this is the same file, even if renamed. An inode alone is reused at once. */
  public boolean isSameFile(FileStamp other) {
    return isSameFileInPlace(other)
        && ((hasBirth() && other.hasBirth())
            || (hasSizeAndTimeOf(other) && keepsNumber() == other.keepsNumber()));
  }

  /** Whether this is the same file, given that it stands at the same path. */
  public boolean isSameFileInPlace(FileStamp other) {
    return inode == other.inode && (birth == 0 || other.birth == 0 || birth == other.birth);
  }

  public boolean hasBirth() {
    return birth > 0;
  }

  /**
   * Whether the file keeps its inode number. On FAT and through FUSE it gets another at each mount,
   * or sooner.
   */
  public boolean keepsNumber() {
    return birth >= 0;
  }

  /** The earliest that the file can have got its content, as far as the stamp tells. Never 0. */
  public long filledAt() {
    return Math.max(1, hasBirth() ? Math.max(birth, Math.min(mtime, ctime)) : ctime);
  }

  public boolean hasSizeAndTimeOf(FileStamp other) {
    return size == other.size && mtime == other.mtime;
  }

  /** The whole stamp as text, for {@link #parse}. */
  public String format() {
    return token() + ":" + birth;
  }

  public static FileStamp parse(String text) {
    long[] parts = Arrays.stream(text.split(":", -1)).mapToLong(Long::parseLong).toArray();
    return new FileStamp(parts[0], parts[1], parts[2], parts[3], parts[4]);
  }

  /** The stamp as text, for one that is only ever compared. */
  public String token() {
    return size + ":" + mtime + ":" + ctime + ":" + inode;
  }

  /**
   * Waits until the file system's clock has moved past this stamp. A change within the same tick
   * would leave the stamp as it is, so what is read sooner could be stale for good.
   */
  public void awaitTick() {
    // Kernels stamp files every 10 ms at most. Times that are that round come from FAT or HFS+.
    boolean coarse = ctime % 10_000_000 == 0 && mtime % 10_000_000 == 0;
    long tick = TimeUnit.MILLISECONDS.toNanos(coarse ? 2010 : 11);
    long left = ctime + tick - WallClock.micros() * 1000;
    // More than that is left only if the file's clock is ahead of ours, and waiting cannot help.
    while (left > 0 && left <= 2 * tick) {
      LockSupport.parkNanos(left);
      left = ctime + tick - WallClock.micros() * 1000;
    }
  }

  // Written out, as a scan compares millions and the generated method is slow until it is
  // optimised.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileStamp stamp
        && hasSizeAndTimeOf(stamp)
        && ctime == stamp.ctime
        && inode == stamp.inode
        && birth == stamp.birth;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(31 * inode + ctime);
  }
}
