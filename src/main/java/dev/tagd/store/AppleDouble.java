package dev.tagd.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagRecord;
import java.nio.ByteBuffer;
import java.util.Optional;

/** The {@code ._NAME} file in which a Mac keeps a file's attributes on a drive that has none. */
public final class AppleDouble {
  public static final String PREFIX = "._";

  /** The attributes come first. What follows is a resource fork of any size. */
  public static final int MAX_BYTES = 1 << 20;

  private static final int MAGIC = 0x00051607;
  private static final int FINDER_INFO = 9;
  private static final int ATTR = 0x41545452;
  private static final byte[] TAGS = "com.apple.metadata:_kMDItemUserTags\0".getBytes(UTF_8);

  private AppleDouble() {}

  public static boolean isOne(String name) {
    return name.startsWith(PREFIX) && name.length() > PREFIX.length();
  }

  /**
   * The Finder tags in the start of one; empty if it has no such attribute and no label. Throws
   * {@link SyntaxException}.
   */
  public static Optional<TagRecord> parse(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      if (in.getInt(0) != MAGIC) {
        throw new SyntaxException("it is not an AppleDouble file", 1);
      }
      for (int entry = 0; entry < Short.toUnsignedInt(in.getShort(24)); entry++) {
        if (in.getInt(26 + 12 * entry) == FINDER_INFO) {
          int start = in.getInt(30 + 12 * entry);
          Optional<TagRecord> tags =
              in.getInt(34 + 12 * entry) >= 70 && in.getInt(start + 34) == ATTR
                  ? tagsIn(in, start + 68)
                  : Optional.empty();
          return tags.isPresent()
              ? tags
              : FinderFormat.labelIn(in.get(start + 9)).map(TagRecord.EMPTY::with);
        }
      }
      return Optional.empty();
    } catch (IndexOutOfBoundsException e) {
      throw new SyntaxException(
          "it is cut short or damaged, or its attributes take more than 1 MiB", 1);
    }
  }

  /**
   * A count, and then for each attribute an offset, a length, flags and a name, padded to four
   * bytes.
   */
  private static Optional<TagRecord> tagsIn(ByteBuffer in, int countAt) {
    int at = countAt + 2;
    for (int left = Short.toUnsignedInt(in.getShort(countAt)); left > 0; left--) {
      int nameLength = Byte.toUnsignedInt(in.get(at + 10));
      if (in.slice(at + 11, nameLength).equals(ByteBuffer.wrap(TAGS))) {
        ByteBuffer value = in.slice(in.getInt(at), in.getInt(at + 4));
        byte[] plist = new byte[value.remaining()];
        value.get(plist);
        return Optional.of(FinderFormat.finder().decode(plist));
      }
      at = (at + 11 + nameLength + 3) & ~3;
    }
    return Optional.empty();
  }
}
