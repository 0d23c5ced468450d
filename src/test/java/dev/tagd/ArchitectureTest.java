package dev.tagd;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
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
  void oneClassRemovesOrReplacesPeoplesFiles() {
    String destructive =
        "java\\.nio\\.file\\.Files\\.(delete|move|copy|write|newOutputStream|newBufferedWriter|newByteChannel).*"
            + "|java\\.io\\.File\\.(delete|renameTo).*"
            + "|java\\.io\\.(FileOutputStream|FileWriter|RandomAccessFile)\\.<init>\\((?!java.io.FileDescriptor).*"
            + "|java\\.nio\\.file\\.(SecureDirectoryStream|spi\\.FileSystemProvider)\\..*"
            + "|dev\\.tagd\\.fs\\.(Libc\\.remove|ExclusiveRename\\.attempt).*";
    assertThat(classesThatUse(destructive)).containsExactly("OwnFiles", "Removals");
    // These open only a file that they have just created.
    assertThat(classesThatUse("java\\.nio\\.file\\.StandardOpenOption\\.(?!READ).*"))
        .containsExactly("AtomicFile", "OwnFiles", "TreeCopy");
    assertThat(
            classesThatUse(
                ".*\\.(unlink|rmdir|rename|remove|f?truncate)(at2?)?\\((\\[B|int, \\[B).*"))
        .containsExactly("ExclusiveRename", "Libc");
  }

  @Test
  void onlyTransfersReachThatClass() {
    assertThat(classesThatUse("dev\\.tagd\\.fs\\.Removals\\..*"))
        .containsExactly("AtomicFile", "FileMoves", "OwnFiles", "Removals", "TreeCopy");
    assertThat(classesThatUse("dev\\.tagd\\.fs\\.FileMoves\\..*"))
        .containsExactly("FileMoves", "StepFiles");
    assertThat(classesThatUse("dev\\.tagd\\.fs\\.OwnFiles\\.(remove|setAside).*"))
        .containsExactly("ControlSocket", "Database", "ServiceCommand");
  }

  /** The outer classes that call or refer to a member whose full name matches. */
  private static Set<String> classesThatUse(String member) {
    return CLASSES.stream()
        .flatMap(type -> type.getAccessesFromSelf().stream())
        .filter(access -> access.getTarget().getFullName().matches(member))
        .map(access -> access.getOriginOwner().getName().replaceAll(".*\\.|\\$.*", ""))
        .collect(Collectors.toCollection(TreeSet::new));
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
