package dev.tagd.ontology;

import dev.tagd.tag.Json;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagLine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the rules of an ontology, one to a line. */
final class OntologyParser {
  /** A two-way rule stands for the product of its sides, which this keeps in bounds. */
  private static final int MAX_PAIRS = 10_000;

  private final String line;
  private final int number;
  private int at;

  private OntologyParser(String line, int number) {
    this.line = line;
    this.number = number;
  }

  static List<Axiom> parse(String text) {
    List<Axiom> axioms = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      try {
        axioms.addAll(new OntologyParser(line, ++number).rule());
      } catch (SyntaxException e) {
        throw e.at(number, 0);
      }
    }
    return axioms;
  }

  static String formatName(String name) {
    return new OntologyParser(name, 0).endOfName() == name.length() && !name.isEmpty()
        ? name
        : Json.quote(name);
  }

  private List<Axiom> rule() {
    if (atEnd()) {
      return List.of();
    }
    List<Axiom> axioms = new ArrayList<>();
    List<String> left = names("&");
    int operatorAt = at;
    Operator operator =
        Arrays.stream(Operator.values())
            .filter(op -> take(op.symbol()))
            .findFirst()
            .orElseThrow(() -> error("expected &, [ or an operator: :: -> ~> !> <-> <~> <!> =>"));
    if (operator != Operator.PROPERTIES) {
      List<String> right = names("|");
      if (operator == Operator.ALIAS && left.size() + right.size() > 2) {
        throw new SyntaxException("=> takes one tag on each side", operatorAt + 1);
      }
      if (operator == Operator.KIND_OF && right.size() > 1) {
        throw new SyntaxException(
            ":: takes one tag on the right; write a line for each parent", operatorAt + 1);
      }
      if (operator.oneWay() != operator && (long) left.size() * right.size() > MAX_PAIRS) {
        throw new SyntaxException(
            "a two-way rule may relate at most " + MAX_PAIRS + " pairs", operatorAt + 1);
      }
      axioms.add(new Axiom(left, operator, right, number));
    }
    if (operator == Operator.PROPERTIES || (operator == Operator.KIND_OF && take("["))) {
      axioms.add(new Axiom(left, Operator.PROPERTIES, properties(), number));
    }
    if (!atEnd()) {
      throw error("expected the end of the rule; & joins tags on the left, and | on the right");
    }
    return axioms;
  }

  private List<String> names(String separator) {
    List<String> names = new ArrayList<>();
    do {
      at = TagLine.skipSpace(line, at);
      Json.Parsed name =
          line.startsWith("\"", at)
              ? Json.parseAt(line, at)
              : new Json.Parsed(line.substring(at, endOfName()), endOfName());
      if (((String) name.value()).isEmpty()) {
        throw error("expected a tag; quote a name that is not letters, digits and - . _ / \\");
      }
      names.add((String) name.value());
      at = name.end();
    } while (take(separator));
    return names;
  }

  private List<String> properties() {
    int close = line.indexOf(']', at);
    if (close < 0) {
      throw new SyntaxException("this [ is never closed", at);
    }
    List<String> properties =
        Arrays.stream(line.substring(at, close).split(",", -1)).map(String::strip).toList();
    if (properties.contains("")) {
      throw error("expected a property, such as abstract or colour=green");
    }
    at = close + 1;
    return properties;
  }

  private int endOfName() {
    int end = at;
    while (end < line.length() && !line.startsWith("->", end)) {
      int point = line.codePointAt(end);
      int type = Character.getType(point);
      boolean mark = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
      if (!mark
          && !Character.isLetterOrDigit(point)
          && (end == at ? "_/\\" : "-._/\\").indexOf(point) < 0) {
        break;
      }
      end += Character.charCount(point);
    }
    return end;
  }

  private boolean take(String symbol) {
    at = TagLine.skipSpace(line, at);
    boolean found = line.startsWith(symbol, at);
    at += found ? symbol.length() : 0;
    return found;
  }

  private boolean atEnd() {
    at = TagLine.skipSpace(line, at);
    return at == line.length() || line.charAt(at) == '#';
  }

  private SyntaxException error(String reason) {
    return new SyntaxException(reason, at + 1);
  }
}
