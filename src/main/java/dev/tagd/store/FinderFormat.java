package dev.tagd.store;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Os;
import dev.tagd.fs.Xattrs;
import dev.tagd.tag.Color;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finder's tags: a plist of labels, each with an optional colour number on a second line.
 *
 * @param infoAttribute where FinderInfo is, if tagd keeps its label in step
 * @param terminated whether a NUL follows the plist, as Samba stores streams
 */
record FinderFormat(
    String id, List<String> attributes, @Nullable String infoAttribute, boolean terminated)
    implements AttributeFormat {
  private static final Pattern COLORED = Pattern.compile("(?s)(.*)\n([0-7])");
  private static final int INFO_LENGTH = 32;
  private static final int LABEL_BYTE = 9;
  private static final int LABEL_BITS = 0b1110;

  static FinderFormat finder() {
    String prefix = Os.MAC ? "" : "user.";
    return new FinderFormat(
        "finder",
        List.of(prefix + "com.apple.metadata:_kMDItemUserTags"),
        prefix + "com.apple.FinderInfo",
        false);
  }

  static FinderFormat samba() {
    // Samba's catia module shows the colon as a private-use character.
    List<String> names =
        Stream.of(Character.toString(0xf022), ":")
            .map(colon -> "user.DosStream.com.apple.metadata" + colon + "_kMDItemUserTags:$DATA")
            .toList();
    return new FinderFormat("samba", names, null, true);
  }

  @Override
  public TagRecord decode(byte[] value) {
    boolean padded = terminated && value.length > 0 && value[value.length - 1] == 0;
    byte[] plist = padded ? Arrays.copyOf(value, value.length - 1) : value;
    List<Tag> tags = new ArrayList<>();
    for (String item : plist.length == 0 ? List.<String>of() : Plists.readStrings(plist)) {
      Matcher colored = COLORED.matcher(item);
      String label = colored.matches() ? colored.group(1) : item;
      if (!label.isBlank()) {
        tags.add(
            Labels.parse(label)
                .withColor(colored.matches() ? Color.parse(colored.group(2)) : null));
      }
    }
    return TagRecord.of(TagList.gather(tags));
  }

  @Override
  public byte @Nullable [] encode(TagRecord record) {
    List<String> items = new ArrayList<>();
    for (Tag tag : record.tags()) {
      String suffix = tag.color() == null ? "" : "\n" + tag.color().appleNumber();
      Labels.of(tag, '\n').forEach(label -> items.add(label + suffix));
    }
    if (items.isEmpty()) {
      return null;
    }
    byte[] plist = Plists.writeStrings(items);
    return terminated ? Arrays.copyOf(plist, plist.length + 1) : plist;
  }

  /** FinderInfo repeats the last colour. Left as it was, it would go on showing a removed one. */
  @Override
  public void written(FilePath file, TagRecord record) throws IOException {
    if (infoAttribute == null) {
      return;
    }
    int label =
        record.tags().stream()
            .map(Tag::color)
            .filter(Objects::nonNull)
            .map(Color::appleNumber)
            .reduce(0, (first, last) -> last);
    byte[] held = Xattrs.get(file, infoAttribute);
    byte[] info = held == null ? new byte[INFO_LENGTH] : held;
    if (info.length == INFO_LENGTH && (info[LABEL_BYTE] & LABEL_BITS) != label << 1) {
      info[LABEL_BYTE] = (byte) ((info[LABEL_BYTE] & ~LABEL_BITS) | label << 1);
      Xattrs.set(file, infoAttribute, info);
    }
  }
}
