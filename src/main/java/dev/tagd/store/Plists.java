package dev.tagd.store;

import com.dd.plist.BinaryPropertyListWriter;
import com.dd.plist.NSArray;
import com.dd.plist.NSObject;
import com.dd.plist.NSString;
import com.dd.plist.PropertyListFormatException;
import com.dd.plist.PropertyListParser;
import dev.tagd.tag.SyntaxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.ParserConfigurationException;
import org.xml.sax.SAXException;

/** Property lists that are an array of strings. */
final class Plists {
  private static final int MAX_BYTES = 128 << 10;

  private Plists() {}

  /** Reads a binary, XML or old-style plist, or throws {@link SyntaxException}. */
  static List<String> readStrings(byte[] plist) {
    if (plist.length > MAX_BYTES) {
      throw new SyntaxException("the plist is larger than the limit of 128 KiB", 1);
    }
    NSObject top;
    try {
      top = PropertyListParser.parse(plist);
    } catch (IOException
        | PropertyListFormatException
        | ParseException
        | ParserConfigurationException
        | SAXException
        | RuntimeException
        | StackOverflowError
        | OutOfMemoryError e) {
      // The library trusts the lengths and offsets in a damaged plist, and fails in many ways.
      throw new SyntaxException("it is not a sound plist", 1);
    }
    if (!(top instanceof NSArray array)
        || !Arrays.stream(array.getArray()).allMatch(NSString.class::isInstance)) {
      throw new SyntaxException("the plist is not an array of strings", 1);
    }
    return Arrays.stream(array.getArray()).map(item -> ((NSString) item).getContent()).toList();
  }

  static byte[] writeStrings(List<String> items) {
    try {
      return BinaryPropertyListWriter.writeToArray(
          new NSArray(items.stream().map(NSString::new).toArray(NSObject[]::new)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
