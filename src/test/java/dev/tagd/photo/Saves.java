package dev.tagd.photo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.testing.Sandbox;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sidecars as photo programs save them, and pictures with XMP inside. */
public final class Saves {
  static final String HISTORY =
      "<darktable:history><rdf:Seq><rdf:li darktable:operation='exposure' darktable:params='00ff'/></rdf:Seq></darktable:history>";

  private Saves() {}

  /** Nested keywords have bars. The flat list gets every part. */
  public static String darktable(int stars, String... keywords) {
    return packet(
        "XMP Core 4.4.0-Exiv2",
        "xmp:Rating='" + stars + "' darktable:xmp_version='5'",
        HISTORY
            + list(
                "dc:subject",
                "Bag",
                Stream.of(keywords).flatMap(keyword -> Stream.of(keyword.split("\\|"))).distinct())
            + list("lr:hierarchicalSubject", "Bag", Stream.of(keywords)));
  }

  static String packet(String toolkit, String attributes, String elements) {
    return "<?xml version='1.0' encoding='UTF-8'?>\n<x:xmpmeta xmlns:x='adobe:ns:meta/' x:xmptk='"
        + toolkit
        + "'>"
        + "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'><rdf:Description rdf:about='' xmlns:xmp='http://ns.adobe.com/xap/1.0/'"
        + " xmlns:darktable='http://darktable.sf.net/' xmlns:photoshop='http://ns.adobe.com/photoshop/1.0/'"
        + Stream.of(KeywordList.values())
            .map(list -> " xmlns:" + list.prefix + "='" + list.namespace + "'")
            .collect(Collectors.joining())
        + " "
        + attributes
        + ">"
        + elements
        + "</rdf:Description></rdf:RDF></x:xmpmeta>\n";
  }

  static String list(String property, String kind, Stream<String> items) {
    String inner = items.map(item -> "<rdf:li>" + item + "</rdf:li>").collect(Collectors.joining());
    return inner.isEmpty()
        ? ""
        : "<" + property + "><rdf:" + kind + ">" + inner + "</rdf:" + kind + "></" + property + ">";
  }

  /** A JPEG with that packet in it. */
  public static byte[] jpegWith(byte[] jpeg, String packet) {
    byte[] segment = ("http://ns.adobe.com/xap/1.0/\0" + packet).getBytes(UTF_8);
    return ByteBuffer.allocate(jpeg.length + 4 + segment.length)
        .put(jpeg, 0, 2)
        .putShort((short) 0xffe1)
        .putShort((short) (segment.length + 2))
        .put(segment)
        .put(jpeg, 2, jpeg.length - 2)
        .array();
  }

  /** What a Mac leaves beside a file with these Finder tags; with null, without that attribute. */
  public static byte[] appleDouble(List<String> tags) {
    byte[] name =
        ((tags == null
                    ? "com.apple.metadata:_kMDItemOtherOne"
                    : "com.apple.metadata:_kMDItemUserTags")
                + "\0")
            .getBytes(UTF_8);
    byte[] plist =
        Sandbox.io(
            () ->
                com.dd.plist.BinaryPropertyListWriter.writeToArray(
                    com.dd.plist.NSObject.fromJavaObject(tags == null ? List.of() : tags)));
    return ByteBuffer.allocate(200 + plist.length)
        .putInt(0, 0x00051607)
        .putInt(4, 0x00020000)
        .putShort(24, (short) 1)
        .putInt(26, 9)
        .putInt(30, 50)
        .putInt(34, 150 + plist.length)
        .put(84, "ATTR".getBytes(UTF_8))
        .putShort(118, (short) 1)
        .putInt(120, 200)
        .putInt(124, plist.length)
        .put(130, (byte) name.length)
        .put(131, name)
        .put(200, plist)
        .array();
  }
}
