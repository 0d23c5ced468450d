package dev.tagd.decide;

import dev.tagd.tag.TagRecord;
import java.util.Map;

/** What tagd would write in a file's stores, given its own tags. */
public interface Projection {
  /** By the id of each format, that of the sidecar included. */
  Map<String, TagRecord> of(TagRecord own);

  /** For stores of which nothing is known but what they hold. */
  Projection NONE = own -> Map.of();
}
