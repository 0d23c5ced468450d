package dev.tagd.fs;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** A file that is open for reading. */
public interface OpenFile extends Closeable {
  /** Fills the start of a block, and returns how far; 0 or less at the end of the file. */
  int read(byte[] block) throws IOException;

  /** How the file is now; null if it is gone. */
  @Nullable FileStat stat() throws IOException;

  /** False only if it is known to have no extended attributes at all. */
  boolean mayHaveAttributes();

  /** Opens a path, through a final symlink. */
  static OpenFile of(FilePath path) throws IOException {
    FileChannel channel = FileChannel.open(path.toPath());
    return new OpenFile() {
      @Override
      public int read(byte[] block) throws IOException {
        return channel.read(ByteBuffer.wrap(block));
      }

      @Override
      public @Nullable FileStat stat() throws IOException {
        return FileStat.of(path, true);
      }

      @Override
      public boolean mayHaveAttributes() {
        return true;
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
