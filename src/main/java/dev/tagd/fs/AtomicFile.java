package dev.tagd.fs;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Replaces files so that a reader, or a crash, finds either all the old bytes or all the new.
 *
 * @param temporaryName always the same for one writer, so that what a crash left can be found
 */
public record AtomicFile(String temporaryName) {

  /** Someone else changed the file since it was read. */
  public static final class ChangedException extends IOException {
    private static final long serialVersionUID = 1L;

    public ChangedException() {
      super("it keeps changing");
    }
  }

  /** For the one process that may write on behalf of this state folder. */
  public static AtomicFile of(FilePath state) {
    return new AtomicFile(".tagd-" + HexFormat.of().toHexDigits(state.text().hashCode()) + ".tmp");
  }

  public static boolean isTemporary(String name) {
    return name.startsWith(".tagd-") && name.endsWith(".tmp");
  }

  /**
   * Writes a file, unless it changed since it was read. A new file takes the folder's owner and
   * mode; an existing one keeps its own.
   *
   * @param expected how the file was when it was read; null if there was none
   * @return how the file is now; null if someone has changed it again already
   */
  public @Nullable FileStat replace(FilePath file, byte[] bytes, @Nullable FileStat expected)
      throws IOException {
    FileStat model = expected != null ? expected : FileStat.of(file.parent(), true);
    if (model == null) {
      throw new NoSuchFileException(file.parent().text());
    }
    FilePath temporary = file.parent().child(temporaryName);
    removeLeftover(file.parent());
    FileStat written;
    try {
      write(temporary.toPath(), bytes, model, model.mode() & (expected != null ? 0777 : 0666));
      written = FileStat.of(temporary);
      FileStat now = FileStat.of(file);
      if (!Objects.equals(now, expected)) {
        throw new ChangedException();
      }
      Files.move(temporary.toPath(), file.toPath(), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      removeLeftover(file.parent());
    }
    FileStat after = FileStat.of(file);
    sync(file.parent());
    boolean ours =
        after != null
            && written != null
            && after.stamp().inode() == written.stamp().inode()
            && after.stamp().hasSizeAndTimeOf(written.stamp());
    return ours ? after : null;
  }

  public void removeLeftover(FilePath folder) throws IOException {
    if (FileStat.of(folder.child(temporaryName)) != null) {
      Files.deleteIfExists(folder.child(temporaryName).toPath());
    }
  }

  /** Makes the names in a folder durable, where the file system can. */
  public static boolean sync(FilePath folder) {
    try (FileChannel channel = FileChannel.open(folder.toPath())) {
      channel.force(true);
      return true;
    } catch (IOException unsupported) {
      return false;
    }
  }

  private static void write(Path file, byte[] bytes, FileStat model, int mode) throws IOException {
    try (FileChannel channel =
        FileChannel.open(
            file,
            Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))) {
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      while (buffer.hasRemaining()) {
        channel.write(buffer);
      }
      trySet(file, "unix:mode", mode);
      trySet(file, "unix:gid", model.group());
      trySet(file, "unix:uid", model.owner());
      channel.force(true);
    }
  }

  /** Only root may give a file away, and some file systems have neither owners nor modes. */
  private static boolean trySet(Path file, String attribute, int value) {
    try {
      Files.setAttribute(file, attribute, value, LinkOption.NOFOLLOW_LINKS);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }
}
