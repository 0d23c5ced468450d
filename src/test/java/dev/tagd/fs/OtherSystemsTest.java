package dev.tagd.fs;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The values in calls to systems on which the tests do not run. They are from the systems' headers.
 */
class OtherSystemsTest {
  @ParameterizedTest
  @CsvSource({"x86, 8000", "arm, 20000", "armel, 20000", "ppc, 10000", "x86-64, 0", "aarch64, 0"})
  void a32BitSystemIsAskedForLargeFiles(String processor, String flag) {
    assertThat(Integer.toHexString(OpenFlags.largeFile(processor))).isEqualTo(flag);
  }

  @Test
  void aMacIsAskedOutrightToReportAHangUp() {
    assertThat(HangUp.request().getShort(4)).isEqualTo((short) 0x10);
  }
}
