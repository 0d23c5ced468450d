package dev.tagd.photo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tagd.testing.Sandboxed;
import java.util.List;

/** A test whose root keeps XMP sidecars. */
abstract class WithXmp extends Sandboxed {
  WithXmp() {
    box.configure("stores = [\"fstags\", \"xmp\"]");
  }

  /** A picture that darktable has imported. */
  void imported(String picture, int stars, String... keywords) {
    box.write(picture, "picture " + picture);
    box.write(picture + ".xmp", Saves.darktable(stars, keywords));
  }

  void reconcile() {
    box.tagd("reconcile").ok();
  }

  XmpTags said(String sidecar) {
    return new XmpDocument(box.read(sidecar).getBytes(UTF_8)).tags();
  }

  List<String> nested(String sidecar) {
    return said(sidecar).lists().getOrDefault(KeywordList.LIGHTROOM, List.of());
  }
}
