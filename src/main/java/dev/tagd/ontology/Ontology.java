package dev.tagd.ontology;

import dev.tagd.tag.TagKey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ontology, indexed for analysis. Every name that it gives out is canonical. */
public final class Ontology {
  public static final Ontology EMPTY = parse("");

  private static final String ABSTRACT = "abstract";

  private final Names names;
  private final List<Axiom> rules = new ArrayList<>();
  private final Map<String, List<Axiom>> parents = new HashMap<>();
  private final Map<String, List<Axiom>> children = new HashMap<>();
  private final Map<String, Set<String>> properties = new HashMap<>();
  private final Map<String, List<Integer>> conditionalOn = new HashMap<>();

  private Ontology(List<Axiom> axioms) {
    names = new Names(axioms);
    Set<String> seen = new HashSet<>();
    for (Axiom written : axioms) {
      Axiom normalized =
          written.operator() == Operator.ALIAS
              ? new Axiom(
                  written.left(),
                  Operator.ALIAS,
                  List.of(resolve(written.right().get(0))),
                  written.line())
              : written.rename(this::resolve);
      for (Axiom rule : normalized.simplify()) {
        boolean empty =
            rule.operator() == Operator.ALIAS
                && TagKey.of(rule.left().get(0)).equals(TagKey.of(rule.right().get(0)));
        if (!empty && seen.add(rule.text())) {
          add(rule);
        }
      }
    }
  }

  public static Ontology parse(String text) {
    return new Ontology(OntologyParser.parse(text));
  }

  /** The rules in file order, with aliases resolved and two-way rules spelled out. */
  public List<Axiom> rules() {
    return Collections.unmodifiableList(rules);
  }

  public boolean isEmpty() {
    return rules.isEmpty();
  }

  public SortedSet<String> tags() {
    return names.all();
  }

  /** The canonical name for a key; null if the ontology does not know it. */
  public @Nullable String nameOf(TagKey key) {
    return names.of(key);
  }

  /** The canonical name; an unknown name is its own. */
  public String resolve(String name) {
    return Objects.requireNonNullElse(names.of(TagKey.of(name)), name);
  }

  public Set<String> aliases(String name) {
    return names.aliasesOf(name);
  }

  /** A key, and every other that is an alias of the same tag. */
  public Set<TagKey> synonyms(TagKey key) {
    String name = names.of(key);
    return name == null
        ? Set.of(key)
        : Stream.concat(Stream.of(name), aliases(name).stream())
            .map(TagKey::of)
            .collect(Collectors.toSet());
  }

  public List<String> parents(String name) {
    return parents.getOrDefault(name, List.of()).stream().map(rule -> rule.right().get(0)).toList();
  }

  public List<String> children(String name) {
    return children.getOrDefault(name, List.of()).stream().map(rule -> rule.left().get(0)).toList();
  }

  /** The ancestors of some tags, nearest first, each with the rule that leads to it. */
  public Map<String, Axiom> ancestors(Collection<String> start) {
    return reach(start, parents, Axiom::right, name -> true);
  }

  /** The descendants of some tags, nearest first, each with the rule that leads to it. */
  public Map<String, Axiom> descendants(Collection<String> start) {
    return reach(start, children, Axiom::left, name -> true);
  }

  public Set<String> properties(String name) {
    return properties.getOrDefault(name, Set.of());
  }

  public Set<String> inheritedProperties(String name) {
    Set<String> inherited = new LinkedHashSet<>();
    ancestors(List.of(name)).keySet().stream()
        .filter(ancestor -> !ancestor.equals(name))
        .forEach(ancestor -> inherited.addAll(properties(ancestor)));
    inherited.removeIf(ABSTRACT::equalsIgnoreCase);
    return inherited;
  }

  public boolean isAbstract(String name) {
    return properties(name).stream().anyMatch(ABSTRACT::equalsIgnoreCase);
  }

  /** The descendants that are reached through abstract tags alone. */
  Map<String, Axiom> nearestDescendants(String name) {
    return reach(List.of(name), children, Axiom::left, this::isAbstract);
  }

  List<Axiom> childRules(String name) {
    return children.getOrDefault(name, List.of());
  }

  /** The positions in {@link #rules} of the conditional rules that have this tag on the left. */
  List<Integer> conditionalOn(String name) {
    return conditionalOn.getOrDefault(name, List.of());
  }

  private void add(Axiom rule) {
    String subject = rule.left().get(0);
    if (rule.operator() == Operator.KIND_OF) {
      parents.computeIfAbsent(subject, any -> new ArrayList<>()).add(rule);
      children.computeIfAbsent(rule.right().get(0), any -> new ArrayList<>()).add(rule);
    } else if (rule.operator() == Operator.PROPERTIES) {
      properties.computeIfAbsent(subject, any -> new LinkedHashSet<>()).addAll(rule.right());
    } else if (rule.operator() != Operator.ALIAS) {
      rule.left()
          .forEach(
              name ->
                  conditionalOn.computeIfAbsent(name, any -> new ArrayList<>()).add(rules.size()));
    }
    rules.add(rule);
  }

  private static Map<String, Axiom> reach(
      Collection<String> start,
      Map<String, List<Axiom>> edges,
      Function<Axiom, List<String>> far,
      Predicate<String> passable) {
    Map<String, Axiom> reached = new LinkedHashMap<>();
    Deque<String> open = new ArrayDeque<>(start);
    while (!open.isEmpty()) {
      for (Axiom rule : edges.getOrDefault(open.remove(), List.of())) {
        String next = far.apply(rule).get(0);
        if (reached.putIfAbsent(next, rule) == null && passable.test(next)) {
          open.add(next);
        }
      }
    }
    return reached;
  }
}
