package dev.tagd.ontology;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * One rule of an ontology.
 *
 * @param right tag names; for {@link Operator#PROPERTIES}, the properties
 */
public record Axiom(List<String> left, Operator operator, List<String> right, int line) {

  /** The same meaning in rules that go one way, and that speak of one tag where they can. */
  List<Axiom> simplify() {
    List<Axiom> simple = new ArrayList<>();
    if (operator == Operator.KIND_OF || operator == Operator.PROPERTIES) {
      left.forEach(name -> simple.add(new Axiom(List.of(name), operator, right, line)));
      return simple;
    }
    simple.add(new Axiom(left, operator.oneWay(), right, line));
    if (operator.oneWay() != operator) {
      for (String from : right) {
        left.forEach(
            to -> simple.add(new Axiom(List.of(from), operator.oneWay(), List.of(to), line)));
      }
    }
    return simple;
  }

  Axiom rename(UnaryOperator<String> names) {
    return new Axiom(
        left.stream().map(names).distinct().toList(),
        operator,
        operator == Operator.PROPERTIES ? right : right.stream().map(names).distinct().toList(),
        line);
  }

  /** The rule as it is written in a file. */
  public String text() {
    String subject =
        left.stream().map(OntologyParser::formatName).collect(Collectors.joining(" & "));
    if (operator == Operator.PROPERTIES) {
      return subject + " [" + String.join(", ", right) + "]";
    }
    return subject
        + " "
        + operator.symbol()
        + " "
        + right.stream().map(OntologyParser::formatName).collect(Collectors.joining(" | "));
  }
}
