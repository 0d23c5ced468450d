package dev.tagd.fs;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * On Linux the folder is held open, and its files are reached by descriptor: to follow its whole
 * path four times cost more than to hash a small file.
 */
final class SystemFolder implements OpenFolder {

  private static final int BLOCK = 128 << 10;
  private static final ThreadLocal<Block> BLOCKS = ThreadLocal.withInitial(Block::new);

  private final Disk disk;
  private final FilePath path;

  /** Negative where the files are reached by their paths. */
  private final int descriptor;

  SystemFolder(Disk disk, FilePath path) {
    this.disk = disk;
    this.path = path;
    this.descriptor =
        OpenFlags.KNOWN
            ? Linux.openat(
                Statx.AT_FDCWD, Bytes.terminated(path.text()), OpenFlags.PATH | OpenFlags.ALWAYS)
            : -1;
  }

  @Override
  public @Nullable FileStat stat(String name) throws IOException {
    return descriptor < 0
        ? disk.stat(path.child(name), false)
        : Statx.stat(descriptor, name, false, path);
  }

  @Override
  public OpenFile open(String name) throws IOException {
    if (descriptor < 0) {
      return disk.open(path.child(name), true);
    }
    return new Child(checked(Linux.openat(descriptor, Bytes.terminated(name), OpenFlags.ALWAYS)));
  }

  @Override
  public void close() {
    if (descriptor >= 0) {
      Linux.close(descriptor);
    }
  }

  private int checked(int result) throws IOException {
    if (result < 0) {
      throw Libc.failure(path, Libc.errno());
    }
    return result;
  }

  private final class Child implements OpenFile {
    private int file;

    Child(int file) {
      this.file = file;
    }

    @Override
    public int read(byte[] bytes) throws IOException {
      Block block = BLOCKS.get();
      int length = checked(Linux.read(file, block.address, Math.min(BLOCK, bytes.length)));
      block.buffer.get(0, bytes, 0, length);
      return length;
    }

    @Override
    public @Nullable FileStat stat() throws IOException {
      return Statx.stat(file, "", true, path);
    }

    @Override
    public boolean mayHaveAttributes() {
      return Linux.flistxattr(file, null, 0) != 0;
    }

    @Override
    public void close() {
      if (file >= 0) {
        Linux.close(file);
        file = -1;
      }
    }
  }

  /** Memory outside the heap, as an array would be copied whole, both ways, for each call. */
  private static final class Block {
    final ByteBuffer buffer = ByteBuffer.allocateDirect(BLOCK);
    final Pointer address = Native.getDirectBufferPointer(buffer);
  }

  private static final class Linux {
    static {
      Libc.bind(Linux.class);
    }

    static native int openat(int folder, byte[] name, int flags);

    static native int read(int file, Pointer block, int size);

    static native int flistxattr(int file, @Nullable Pointer names, int size);

    static native void close(int descriptor);
  }
}
