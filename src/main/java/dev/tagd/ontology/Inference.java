package dev.tagd.ontology;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What follows for certain from a set of tags: ancestors, exclusions and forced implications. */
public final class Inference {
  private final Ontology ontology;
  private final Set<String> given;
  private final Set<String> effective;
  private final Set<String> rejected;
  private final Set<String> excluded = new HashSet<>();
  private final Set<String> holding = new LinkedHashSet<>();
  private final Map<String, Axiom> causes = new LinkedHashMap<>();
  private final Map<String, Axiom> forced = new LinkedHashMap<>();
  private final List<Axiom> violations = new ArrayList<>();
  private final NavigableSet<Integer> applicable = new TreeSet<>();

  public Inference(Ontology ontology, Collection<String> tags, Collection<String> rejectedTags) {
    this.ontology = ontology;
    given = canonical(tags);
    rejected = canonical(rejectedTags);
    rejected.addAll(ontology.descendants(rejected).keySet());
    NavigableSet<Integer> open = hold(given);
    effective = Set.copyOf(holding);
    applicable(Operator.EXCLUDES).forEach(this::exclude);
    excluded.addAll(ontology.descendants(excluded).keySet());
    while (!open.isEmpty()) {
      Axiom rule = ontology.rules().get(requireNonNull(open.pollFirst()));
      List<String> choices = rule.operator() == Operator.IMPLIES ? choices(rule) : List.of();
      if (choices.size() == 1) {
        forced.put(choices.get(0), rule);
        causes.put(choices.get(0), rule);
        open.addAll(hold(choices));
      }
    }
  }

  /** The tags that follow from the given ones, nearest first, less those that are rejected. */
  public List<String> implied() {
    return causes.keySet().stream().filter(name -> !rejected.contains(name)).toList();
  }

  /** The rules that lead from given tags to a tag that holds, in the order that they apply. */
  public List<Axiom> chain(String name) {
    Set<Axiom> steps = new LinkedHashSet<>();
    Deque<String> open = new ArrayDeque<>(List.of(name));
    while (!open.isEmpty()) {
      Axiom cause = causes.get(open.remove());
      if (cause != null && steps.add(cause)) {
        open.addAll(cause.left());
      }
    }
    List<Axiom> chain = new ArrayList<>(steps);
    Collections.reverse(chain);
    return chain;
  }

  public List<Axiom> violations() {
    return Collections.unmodifiableList(violations);
  }

  /** The given tags, after aliases. */
  public SortedSet<String> normalized() {
    return new TreeSet<>(given);
  }

  /** The given tags and their ancestors. */
  public SortedSet<String> effective() {
    return new TreeSet<>(effective);
  }

  public List<String> presentButRejected() {
    return given.stream().filter(rejected::contains).sorted().toList();
  }

  /** The tags that an implication left no choice but to add, each with that implication. */
  Map<String, Axiom> forced() {
    return forced;
  }

  /** The rules of one kind whose left side holds, in file order. */
  List<Axiom> applicable(Operator operator) {
    return applicable.stream()
        .map(ontology.rules()::get)
        .filter(rule -> rule.operator() == operator)
        .toList();
  }

  /** The tags that would meet a rule; none if it is met. */
  List<String> choices(Axiom rule) {
    return rule.right().stream().anyMatch(holding::contains)
        ? List.of()
        : rule.right().stream().filter(this::allows).toList();
  }

  boolean holds(String name) {
    return holding.contains(name);
  }

  boolean allows(String name) {
    return !excluded.contains(name) && !rejected.contains(name);
  }

  /** Makes tags and their ancestors hold, and returns the rules that apply as of that. */
  private NavigableSet<Integer> hold(Collection<String> names) {
    List<String> added = new ArrayList<>(names);
    holding.addAll(names);
    ontology
        .ancestors(names)
        .forEach(
            (ancestor, rule) -> {
              if (holding.add(ancestor)) {
                causes.put(ancestor, rule);
                added.add(ancestor);
              }
            });
    NavigableSet<Integer> fresh = new TreeSet<>();
    for (String name : added) {
      for (int position : ontology.conditionalOn(name)) {
        if (holding.containsAll(ontology.rules().get(position).left())
            && applicable.add(position)) {
          fresh.add(position);
        }
      }
    }
    return fresh;
  }

  private void exclude(Axiom rule) {
    List<String> absent = rule.right().stream().filter(name -> !effective.contains(name)).toList();
    if (absent.isEmpty()) {
      violations.add(rule);
    }
    if (rule.right().size() == 1 || absent.size() == 1) {
      excluded.add((absent.isEmpty() ? rule.right() : absent).get(0));
    }
  }

  private Set<String> canonical(Collection<String> names) {
    return names.stream()
        .map(ontology::resolve)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
