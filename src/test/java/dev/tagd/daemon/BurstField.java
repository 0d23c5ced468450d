package dev.tagd.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Mode;
import dev.tagd.testing.Sandboxed;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BurstField extends Sandboxed {
  @ParameterizedTest
  @EnumSource
  void theIndexCatchesUpWithFiftyThousandFilesAtOnce(Mode mode) {
    mode.begin(box);
    IntStream.range(0, 50_000)
        .forEach(i -> box.write((i % 2 == 0 ? "flat" : "deep/" + i % 500) + "/" + i, "c" + i / 2));
    mode.noticed(box, () -> assertThat(box.status().number("duplicate_groups")).isEqualTo(25_000));
    assertThat(box.status().number("files")).isEqualTo(50_000);
    box.write("deep/499/after", "x");
    mode.noticed(box, () -> assertThat(box.lines("find", "file.name=after")).hasSize(1));
  }
}
