package dev.tagd.state;

import dev.tagd.fs.ContentHash;

/**
 * What a state belongs to.
 *
 * @param hash {@linkplain ContentHash#shortened shortened}, as records have it
 * @param owner that of the files, or one number that stands for all owners
 */
public record ContentKey(ContentHash hash, long owner) {
  public ContentKey {
    hash = hash.shortened();
  }
}
