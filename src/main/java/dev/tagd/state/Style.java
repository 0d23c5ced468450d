package dev.tagd.state;

import dev.tagd.tag.Color;
import dev.tagd.tag.Tag;
import org.jspecify.annotations.Nullable;

/**
 * How a tag is spelled and coloured.
 *
 * @param version rises each time that a person changes either
 */
record Style(String name, @Nullable Color color, long version) {
  static Style of(Tag tag, long version) {
    return new Style(tag.name(), tag.color(), version);
  }

  /**
   * A person's change wins. Otherwise this one does, but a colour beats none, and any colour beats
   * grey, which is what iCloud makes of them all.
   */
  Style over(Style older) {
    if (version != older.version) {
      return version > older.version ? this : older;
    }
    boolean weak = color == null || (color == Color.GREY && older.color != null);
    return weak ? new Style(name, older.color, version) : this;
  }

  boolean shows(Tag tag) {
    return name.equals(tag.name()) && color == tag.color();
  }
}
