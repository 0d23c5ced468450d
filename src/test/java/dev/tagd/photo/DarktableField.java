package dev.tagd.photo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.tag.Tag;
import dev.tagd.testing.Landscapes;
import dev.tagd.testing.Machine;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The real darktable, driven through Lua. */
class DarktableField extends WithXmp {
  @Test
  void itsKeywordReachesACopyAndOurTagSurvivesItsNextSave() {
    Machine.requires("darktable-cli");
    box.requireAttributes();
    box.configure("stores = [\"fstags\", \"xdg\", \"xmp\"]");
    Stream.of("a.jpg", "backup/b.jpg", "../any.jpg")
        .forEach(name -> box.write(name, Landscapes.jpeg(1, 160, 120)));
    box.startDaemon();
    darktable("dt.tags.attach(dt.tags.create('places|Old Harbour'), image)");
    reconcile();
    assertThat(box.xdg("backup/b.jpg")).isEqualTo("places/Old Harbour");
    assertThat(said("backup/b.jpg.xmp").all().stream().map(Tag::name))
        .containsExactly("places/Old Harbour");

    box.tagd("tag", "a.jpg", "ours").ok();
    darktable("image.rating = 4");
    reconcile();
    assertThat(box.doubts()).containsExactly("older a.jpg ours");
    for (String picture : List.of("a.jpg", "backup/b.jpg")) {
      assertThat(box.own(picture))
          .containsExactlyInAnyOrder("places/Old Harbour", "ours", "rating=4");
      assertThat(nested(picture + ".xmp")).contains("ours");
    }

    darktable("dt.tags.detach(dt.tags.find('places|Old Harbour'), image)");
    reconcile();
    assertThat(box.xdg("backup/b.jpg")).isEqualTo("ours,rating=4");
  }

  /** The picture is imported only once, as darktable would otherwise read its sidecar again. */
  private void darktable(String lua) {
    String picture = box.at("a.jpg").text();
    box.write(
        "../script.lua",
        "local dt = require 'darktable'\nlocal image\n"
            + "for _, one in ipairs(dt.database) do if one.filename == 'a.jpg' then image = one end end\n"
            + "image = image or dt.database.import('"
            + picture
            + "')\n"
            + lua
            + "\n");
    String before = box.read("a.jpg.xmp");
    box.sh(
            "rm -f ../out.jpg; darktable-cli ../any.jpg ../out.jpg --core --library "
                + box.at("../library.db")
                + " --conf 'write_sidecar_files=on import' --luacmd \"dofile('"
                + box.at("../script.lua")
                + "')\"")
        .ok();
    assertThat(box.read("a.jpg.xmp")).isNotEqualTo(before);
  }
}
