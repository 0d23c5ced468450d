package dev.tagd.ontology;

/** What a rule says of its two sides. */
public enum Operator {
  KIND_OF("::"),
  PROPERTIES("["),
  IMPLIES("->"),
  SUGGESTS("~>"),
  EXCLUDES("!>"),
  IMPLIES_BOTH_WAYS("<->"),
  SUGGESTS_BOTH_WAYS("<~>"),
  EXCLUDES_BOTH_WAYS("<!>"),
  ALIAS("=>");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  Operator oneWay() {
    return switch (this) {
      case IMPLIES_BOTH_WAYS -> IMPLIES;
      case SUGGESTS_BOTH_WAYS -> SUGGESTS;
      case EXCLUDES_BOTH_WAYS -> EXCLUDES;
      default -> this;
    };
  }
}
