package dev.tagd.ontology;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Node;
import dev.tagd.testing.Sandboxed;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OntologyTest extends Sandboxed {
  private static final String ANIMALS =
      "animal [abstract, alive]\nmammal :: animal\ndog & cat :: mammal [legs=4]\nmammal -> hair\nfur :: hair\n\"house cat\" => cat # a comment\n";

  @Test
  void aCatIsSuggestedHairAndFurEachWithItsRule() {
    box.write("../ontology.txt", ANIMALS);
    Node analysis = box.tagd("ontology", "analyze", "--json", "House-Cat").ok().json().get(0);
    assertThat(analysis.get("normalized").texts()).containsExactly("cat");
    assertThat(analysis.get("suggested").texts()).containsExactly("fur", "hair");
    assertThat(analysis.text("because"))
        .isEqualTo("{\"fur\":[\"mammal -> hair\",\"fur :: hair\"],\"hair\":[\"mammal -> hair\"]}");
  }

  @Test
  void aTwoWayRuleSimplifiesToOneWayRules() {
    box.write("rules", "a & b <!> x | y | z");
    assertThat(box.lines("ontology", "rules", "--file", "rules"))
        .containsExactly(
            "a & b !> x | y | z", "x !> a", "x !> b", "y !> a", "y !> b", "z !> a", "z !> b");
  }

  @Test
  void infoShowsKinAndInheritedProperties() {
    box.write("../ontology.txt", ANIMALS);
    assertThat(box.lines("ontology", "info", "--json", "cat"))
        .containsExactly(
            "{\"name\":\"cat\",\"abstract\":false,\"aliases\":[\"house cat\"],\"parents\":[\"mammal\"],\"children\":[],"
                + "\"ancestors\":[\"animal\",\"mammal\"],\"descendants\":[],\"properties\":[\"legs=4\"],\"inherited_properties\":[\"alive\"]}");
    box.tagd("ontology", "info", "kat").fails(1, "did you mean cat?");
  }

  @Test
  void cyclesOfAliasesAndOfKindsEnd() {
    Ontology ontology = Ontology.parse("z => m\nm => k\nk => m\nk :: p\np :: k\n");
    assertThat(new Inference(ontology, List.of("z"), List.of()).effective())
        .containsExactly("k", "p");
  }

  @Test
  void impliedTagsAreExplainedAndSuggestionsAreNeverApplied() {
    box.write("../ontology.txt", ANIMALS);
    box.tagged("a", "1", "cat");
    assertThat(box.tags("a"))
        .containsExactly("cat (own)", "mammal (implied)", "animal (implied)", "hair (implied)");
    assertThat(box.lines("explain", "a"))
        .contains(
            "  hair    implied  cat :: mammal, mammal -> hair",
            "suggested  fur  (mammal -> hair, fur :: hair)");
    box.tagd("tag", "a", "-hair").ok();
    assertThat(box.lines("find", "hair or fur")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a :: b | c; 2:3; one tag on the right",
        "a & b => c; 2:7; one tag on each side",
        "a; 2:2; an operator",
        "-a -> b; 2:1; expected a tag",
        "a [x; 2:3; never closed",
        "a | b -> c; 2:3; an operator",
        "ok => other; 2:1; already an alias"
      })
  void aBadRuleIsRefusedWithItsPlace(String rule, String place, String cause) {
    box.write("../ontology.txt", "ok => fine\n" + rule);
    box.tagd("scan").fails(2, "ontology.txt:" + place + ":", cause);
  }
}
