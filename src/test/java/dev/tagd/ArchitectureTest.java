package dev.tagd;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tagd");

  @ParameterizedTest
  @CsvSource({
    "tag,",
    "fs,",
    "rules, tag",
    "ontology, tag",
    "query, tag",
    "store, tag fs",
    "config, tag rules ontology query fs store",
    "index, tag query fs",
    "scan, tag rules ontology query fs store config index",
    "reconcile, tag rules ontology query fs store config index scan",
    "hashindex, tag rules ontology query fs store config index scan reconcile",
    "daemon, tag rules ontology query fs store config index scan reconcile hashindex"
  })
  void packageUsesOnlyThoseBelowIt(String name, String allowed) {
    String others = (name + (allowed == null ? "" : " " + allowed)).replace(' ', '|');
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("dev.tagd." + name + "..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.tagd\\.(?!(" + others + ")\\.).*")
        .check(CLASSES);
  }

  @Test
  void allSqlIsInTheIndex() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideOutsideOfPackage("dev.tagd.index..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.jooq..", "java.sql..", "org.sqlite..")
        .check(CLASSES);
  }

  @Test
  void theLanguagesTouchNoFiles() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("dev.tagd.tag", "dev.tagd.rules", "dev.tagd.ontology", "dev.tagd.query")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.nio.file..")
        .check(CLASSES);
  }
}
