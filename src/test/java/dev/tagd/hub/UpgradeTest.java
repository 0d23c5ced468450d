package dev.tagd.hub;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class UpgradeTest extends WithHub {
  @Test
  void aHubOfSchemaVersion1IsUpgradedAndOpensWhole() throws IOException {
    sql(
        "SET ROLE tagd; CREATE SCHEMA tagd; CREATE TABLE tagd.migration (version integer PRIMARY KEY);"
            + Files.readString(Path.of("src/main/resources/dev/tagd/hub/001-create.sql"))
            + Files.readString(Path.of("src/test/resources/hub-v1.sql")));
    nas.write("bare.jpg", "sand");
    nas.write("hill.jpg", "snow");
    nas.tagd("reconcile").fails(1, "older tagd; run tagd hub init");
    nas.tagd("hub", "init").ok();
    assertThat(laptop.tagd("hub", "init").ok().error()).contains("already");
    laptop.write("backup.jpg", "sand");
    laptop.write(".fstags", "backup.jpg draft rating=1\n");
    reconcile(nas, laptop, nas);

    assertThat(nas.own("bare.jpg")).contains("Sun", "place=Old Harbour").doesNotContain("draft");
    assertThat(laptop.own("backup.jpg")).contains("Sun").doesNotContain("draft", "rating=1");
    assertThat(nas.own("hill.jpg")).isEmpty();
    assertThat(nas.tagd("ls", "--json", "bare.jpg").out())
        .contains("{\"name\":\"Sun\",\"color\":\"red\"");
    assertThat(nas.tagd("conflicts").ok().out())
        .contains("rating=2", "rating=3")
        .doesNotContain("rating=1");
    assertThat(nas.tagd("explain", "bare.jpg").ok().out()).contains("hub from old-laptop");
    assertThat(nas.tagd("where", "bare.jpg", "--json").ok().json())
        .extracting(copy -> copy.text("machine"))
        .containsExactlyInAnyOrder("nas", "laptop", "old-laptop", "old-nas");
    assertThat(nas.problems()).isEmpty();

    nas.tagd("tag", "bare.jpg", "rating=3").ok();
    reconcile(nas, laptop);
    assertThat(laptop.own("backup.jpg")).contains("rating=3");
    assertThat(laptop.lines("conflicts")).isEmpty();
  }
}
