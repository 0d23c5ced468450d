package dev.tagd.write;

import dev.tagd.fs.FilePath;
import dev.tagd.state.LineRecord;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagRecord;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A change that a command makes to the own tags of files. */
public interface TagEdit {

  /**
   * The own tags that a file is to have.
   *
   * @param derive gives all the tags that the file would have with some own tags
   */
  TagRecord apply(FilePath path, TagRecord own, Function<TagRecord, EffectiveTags> derive);

  /** Whether a change to this key is for the file's copies too. */
  default boolean spreads(TagKey key) {
    return true;
  }

  /**
   * The keys to pass on to the copies even if this file already has that value. That settles a
   * conflict.
   */
  default Set<TagKey> reassertedKeys() {
    return Set.of();
  }

  /** The keys that it takes off, also from a file that has yet to get them from a copy. */
  default Set<TagKey> removedKeys() {
    return Set.of();
  }

  /**
   * The records of the files that a command has copied or moved to a path. They are merged in
   * first.
   */
  default List<LineRecord> carried(FilePath path) {
    return List.of();
  }

  /** Takes a tag off. One that the file would still have from elsewhere is rejected. */
  static TagRecord remove(TagRecord own, TagKey key, Function<TagRecord, EffectiveTags> derive) {
    TagRecord without = own.withTags(own.tags().without(key));
    return derive.apply(without).get(key) == null ? without : without.rejecting(key);
  }
}
