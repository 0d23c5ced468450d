package dev.tagd.ontology;

import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagKey;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives each tag of an ontology one name: its first spelling, followed through aliases. */
final class Names {
  private final Map<TagKey, String> spellings = new HashMap<>();
  private final Map<String, String> canonical = new HashMap<>();
  private final Map<String, SortedSet<String>> aliases = new HashMap<>();

  Names(List<Axiom> axioms) {
    Map<String, Axiom> definitions = new LinkedHashMap<>();
    for (Axiom axiom : axioms) {
      Axiom spelled = axiom.rename(name -> spellings.computeIfAbsent(TagKey.of(name), key -> name));
      if (axiom.operator() == Operator.ALIAS) {
        Axiom earlier = definitions.putIfAbsent(spelled.left().get(0), spelled);
        if (earlier != null && !earlier.right().equals(spelled.right())) {
          throw new SyntaxException(
              axiom.left().get(0)
                  + " is already an alias of "
                  + earlier.right().get(0)
                  + ", on line "
                  + earlier.line(),
              axiom.line(),
              1);
        }
      }
    }
    definitions.keySet().forEach(name -> follow(name, definitions));
    canonical.forEach(
        (alias, name) -> {
          if (!alias.equals(name)) {
            aliases.computeIfAbsent(name, any -> new TreeSet<>()).add(alias);
          }
        });
  }

  /** The one name of a key; null if the ontology does not know it. */
  @Nullable String of(TagKey key) {
    String spelling = spellings.get(key);
    return spelling == null ? null : canonical.getOrDefault(spelling, spelling);
  }

  Set<String> aliasesOf(String name) {
    return aliases.getOrDefault(name, Collections.emptySortedSet());
  }

  SortedSet<String> all() {
    return spellings.values().stream()
        .map(name -> canonical.getOrDefault(name, name))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void follow(String start, Map<String, Axiom> definitions) {
    Set<String> chain = new LinkedHashSet<>();
    String name = start;
    while (!canonical.containsKey(name) && definitions.containsKey(name) && chain.add(name)) {
      name = definitions.get(name).right().get(0);
    }
    String last = name;
    String end =
        chain.contains(last)
            ? Collections.min(chain.stream().dropWhile(link -> !link.equals(last)).toList())
            : canonical.getOrDefault(last, last);
    chain.forEach(link -> canonical.put(link, end));
  }
}
