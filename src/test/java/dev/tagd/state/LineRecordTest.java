package dev.tagd.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.HashAlgorithm;
import dev.tagd.tag.TagList;
import dev.tagd.testing.Mode;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Sandboxed;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class LineRecordTest extends Sandboxed {
  private static final int CASES = 3000;
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          "@",
          "@0",
          "@<",
          "-",
          "~",
          "!",
          "=",
          "\"",
          "[",
          "{",
          "/",
          "^",
          ":",
          ":red",
          "\t",
          "\0",
          "\\",
          "\\u",
          "zzzzzzzzzzzzz",
          "1e999999999",
          "tagd.style",
          "\"\"",
          "\udce9",
          "_",
          "[".repeat(3000),
          "md5:",
          "\"\\n\"");

  private final Random random = new Random(1);

  @Test
  void isReadBackWholeAndGivesTheSameBytes() {
    for (int i = 0; i < CASES; i++) {
      LineRecord record = any(null);
      String text = record.format();
      if (!text.isEmpty()) {
        LineRecord read = LineRecord.parse(text).orElseThrow();
        assertThat(read.shared().live()).isEqualTo(record.shared().live());
        assertThat(read.alone().removed()).isEqualTo(record.alone().removed());
        assertThat(read.format()).isEqualTo(text);
      }
    }
  }

  @Test
  void oneThatWasChangedByHandIsNone() {
    for (int i = 0; i < CASES; i++) {
      String text = any(null).format();
      String spoilt = spoil(text);
      assertThat(spoilt.equals(text) || LineRecord.parse(spoilt).isEmpty()).as(spoilt).isTrue();
    }
  }

  @Test
  void whateverHasARightChecksumIsRefusedOrCanBeStored() {
    int accepted = 0;
    for (int i = 0; i < 5 * CASES; i++) {
      String text = forged(null);
      for (LineRecord record : LineRecord.parse(text).stream().toList()) {
        accepted++;
        TagState state = record.shared().merge(record.alone());
        assertThat(StateSyntax.parse(StateSyntax.format(state))).as(text).isEqualTo(state);
      }
    }
    assertThat(accepted).isGreaterThan(CASES / 3);
  }

  @Test
  void noneStopsACommandOrSpoilsTheIndex() throws NoSuchAlgorithmException {
    StringBuilder sidecar = new StringBuilder();
    for (int i = 0; i < 300; i++) {
      box.write("f" + i, "content " + i);
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(Bytes.encode("content " + i));
      String record = forged(ContentHash.of(HashAlgorithm.SHA256, digest).shortened());
      sidecar.append("f" + i + " kept\n#tagd f" + i + " " + record + "\n");
    }
    box.configure("stores = [\"fstags\"]");
    // A NUL or a stray byte makes the whole file unreadable, wherever it stands.
    box.write(".fstags", sidecar.toString().replace('\0', ' ').getBytes(StandardCharsets.UTF_8));
    Mode.STOPPED.lasts(box, () -> assertThat(box.lines("find", "kept")).hasSize(300));
    assertThat(box.lines("ls", "--json")).hasSize(300);
  }

  private LineRecord any(ContentHash content) {
    List<TagState> states = RandomStates.related(random, 2);
    TagList shown = LineRecord.overlay(states.get(0), states.get(1)).shown(TagList.EMPTY).tags();
    return new LineRecord(content, states.get(0), states.get(1), shown);
  }

  /** A spoilt record whose checksum is right. */
  private String forged(ContentHash content) {
    String text = any(content).format();
    String body = spoil(text.substring(0, Math.max(0, text.lastIndexOf(' '))));
    CRC32 checksum = new CRC32();
    checksum.update(Bytes.encode(body));
    return body + " " + HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  private String spoil(String text) {
    StringBuilder spoilt = new StringBuilder(text);
    for (int edits = random.nextInt(1, 3); edits > 0; edits--) {
      int at = random.nextInt(spoilt.length() + 1);
      spoilt.replace(at, at + random.nextInt(3), RandomTags.pick(random, PIECES));
    }
    return spoilt.toString();
  }
}
