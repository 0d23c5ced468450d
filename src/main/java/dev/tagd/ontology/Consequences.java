package dev.tagd.ontology;

import dev.tagd.tag.BoundedCache;
import dev.tagd.tag.EffectiveTags;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What an ontology means for the tags of files. Most files share their answers, so it keeps them.
 */
public final class Consequences {
  private static final int MAX_REMEMBERED = 4096;

  private final Ontology ontology;
  private final BoundedCache<List<List<String>>, TagList> implied =
      new BoundedCache<>(MAX_REMEMBERED);

  public Consequences(Ontology ontology) {
    this.ontology = ontology;
  }

  /** The tags that follow from these. */
  public TagList implied(EffectiveTags tags, Set<TagKey> rejected) {
    List<String> known = ontology.isEmpty() ? List.of() : known(tags.all().keys());
    if (known.isEmpty()) {
      return TagList.EMPTY;
    }

    return implied.get(
        List.of(known, known(rejected)),
        sets ->
            TagList.of(
                new Inference(ontology, sets.get(0), sets.get(1))
                    .implied().stream().map(Tag::of).toList()));
  }

  /** Those of the keys that take part in breaking an exclusion. */
  public Set<TagKey> clashing(Set<TagKey> keys) {
    if (ontology.isEmpty()) {
      return Set.of();
    }
    Set<String> involved = new HashSet<>();
    for (Axiom rule : new Inference(ontology, known(keys), List.of()).violations()) {
      involved.addAll(rule.left());
      involved.addAll(rule.right());
    }
    involved.addAll(ontology.descendants(involved).keySet());
    return keys.stream()
        .filter(key -> involved.contains(ontology.nameOf(key)))
        .collect(Collectors.toSet());
  }

  private List<String> known(Collection<TagKey> keys) {
    return keys.stream().map(ontology::nameOf).filter(Objects::nonNull).toList();
  }
}
