package dev.tagd.ontology;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What a set of tags lacks, and what might go with it. None of it is ever applied. */
public final class Advice {
  private final Ontology ontology;
  private final Inference inference;
  private final Map<List<String>, Axiom> missing =
      new TreeMap<>(Comparator.comparing((List<String> set) -> String.join("\0", set)));
  private final Map<String, Set<Axiom>> suggested = new TreeMap<>();

  public Advice(Ontology ontology, Inference inference) {
    this.ontology = ontology;
    this.inference = inference;
    inference.forced().forEach((name, rule) -> missing.put(List.of(name), rule));
    for (Axiom rule : inference.applicable(Operator.IMPLIES)) {
      List<String> choices = inference.choices(rule);
      if (!choices.isEmpty()) {
        missing.putIfAbsent(choices.stream().sorted().toList(), rule);
      }
    }
    missing.forEach((names, rule) -> names.forEach(name -> suggestMissing(name, rule)));
    for (Axiom rule : inference.applicable(Operator.SUGGESTS)) {
      inference.choices(rule).forEach(name -> suggest(name, List.of(rule)));
    }
    for (String name : inference.effective()) {
      Map<String, Axiom> descendants = ontology.descendants(List.of(name));
      if (descendants.keySet().stream().noneMatch(inference::holds)) {
        descendants.forEach((descendant, rule) -> suggestConcrete(descendant, List.of(rule)));
      }
    }
    for (String name : List.copyOf(suggested.keySet())) {
      if (ontology.isAbstract(name)) {
        List<Axiom> reasons = List.copyOf(requireNonNull(suggested.get(name)));
        ontology
            .nearestDescendants(name)
            .forEach((descendant, rule) -> suggestConcrete(descendant, with(reasons, rule)));
      }
    }
  }

  /** The sets of tags of which one is needed, each with the rule that needs it. */
  public Map<List<String>, Axiom> missing() {
    return Collections.unmodifiableMap(missing);
  }

  /** The tags worth adding, each with the rules behind that. */
  public Map<String, Set<Axiom>> suggested() {
    return Collections.unmodifiableMap(suggested);
  }

  private void suggestMissing(String name, Axiom rule) {
    suggest(name, List.of(rule));
    ontology
        .childRules(name)
        .forEach(child -> suggestConcrete(child.left().get(0), List.of(rule, child)));
  }

  private void suggestConcrete(String name, List<Axiom> reasons) {
    if (!ontology.isAbstract(name) && inference.allows(name)) {
      suggest(name, reasons);
    }
  }

  private void suggest(String name, List<Axiom> reasons) {
    suggested.computeIfAbsent(name, any -> new LinkedHashSet<>()).addAll(reasons);
  }

  private static List<Axiom> with(List<Axiom> reasons, Axiom last) {
    return Stream.concat(reasons.stream(), Stream.of(last)).toList();
  }
}
