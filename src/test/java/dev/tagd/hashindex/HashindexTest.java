package dev.tagd.hashindex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FileStamp;
import dev.tagd.fs.HashAlgorithm;
import dev.tagd.index.Index;
import dev.tagd.testing.Machine;
import dev.tagd.testing.Mode;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Sandboxed;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class HashindexTest extends Sandboxed {
  private static final String ABC =
      "sha256:ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @ParameterizedTest
  @CsvSource({
    "sha256, sha256sum",
    "md5, md5sum",
    "sha1, sha1sum",
    "sha224, sha224sum",
    "sha384, sha384sum",
    "sha512, sha512sum",
    "sha3_256, openssl dgst -sha3-256 -r",
    "blake3, b3sum"
  })
  void eachAlgorithmAgreesWithAnIndependentTool(String algorithm, String tool) {
    Machine.requires(tool.split(" ")[0]);
    byte[] bytes = new byte[300_001];
    new Random(1).nextBytes(bytes);
    box.write("f", bytes);
    assertThat(box.lines("hashindex", "ls", "-h", algorithm, "f"))
        .containsExactly(algorithm + ":" + box.sh(tool + " f").ok().out().split(" ")[0] + " f");
  }

  @ParameterizedTest
  @EnumSource
  void aListingSkipsWhatTheOriginalDoesWritesNothingAndIsCached(Mode mode) {
    Stream.of("d/a", "d/.hidden", ".dot/b").forEach(name -> box.write("../out/" + name, "abc"));
    box.sh("ln -s d ../out/link").ok();
    mode.begin(box);
    FileStamp before = box.stamp("../out/d/a");
    assertThat(box.lines("hashindex", "ls", "../out")).containsExactly(ABC + " ../out/d/a");
    assertThat(box.lines("hashindex", "ls", "-r", "../out/")).containsExactly(ABC + " d/a");
    assertThat(box.sh("ls -A ../out/d").lines()).containsExactlyInAnyOrder("a", ".hidden");
    try (Index index = Index.snapshot(box.at("../state"))) {
      assertThat(index.hashCache().get(before, HashAlgorithm.SHA256).orElseThrow().hash())
          .hasToString(ABC);
    }
    box.write("../out/d/a", "abd");
    assertThat(box.lines("hashindex", "ls", "-r", "../out").get(0)).doesNotContain(ABC);
  }

  @Test
  void commComparesByContentAndReadsSha256sum() {
    Machine.requires("sha256sum");
    Map.of("a/both", "abc", "a/mine", "1", "b/renamed", "abc", "b/new\nline", "2")
        .forEach(box::write);
    String sums = box.sh("cd b; sha256sum *").ok().out();
    assertThat(box.lines("hashindex", "comm", "-3", "a", "b")).containsExactly(ABC + " a/both");
    assertThat(box.tagdWith(sums, false, "hashindex", "comm", "-1", "-r", "a", "-").ok().out())
        .endsWith(" mine\n")
        .hasLineCount(1);
    assertThat(box.tagdWith(sums, false, "hashindex", "comm", "-2", "a", "-").ok().out())
        .endsWith(" new\\nline\n")
        .hasLineCount(1);
    box.tagd("hashindex", "comm", "a", "b").fails(2, "one of -1, -2 and -3");
  }

  @ParameterizedTest
  @CsvSource({
    "STOPPED, t, 1",
    "STOPPED, t, 2",
    "STOPPED, ../out, 3",
    "STOPPED, ../out, 4",
    "RUNNING, t, 5",
    "RUNNING, t, 6",
    "RUNNING, ../out, 7"
  })
  void aShuffledTreeIsRearrangedBackWithEveryByteAndTag(Mode mode, String top, int seed) {
    Random random = new Random(seed);
    List<String> paths =
        IntStream.range(0, 25)
            .mapToObj(
                i ->
                    "d"
                        + random.nextInt(4)
                        + "/"
                        + RandomTags.pick(
                            random, List.of("f", "new\nline", "b\\s", "\udce9", "f.bak"))
                        + i)
            .toList();
    IntStream.range(0, paths.size())
        .forEach(i -> box.tagged(top + "/" + paths.get(i), "content " + i, "n=" + i));
    String listing = box.tagd("hashindex", "ls", "-r", top).ok().out();
    String tagged = box.tagd("ls", top).out();
    List<String> shuffled =
        IntStream.range(0, paths.size())
            .mapToObj(i -> random.nextInt(3) == 0 ? "moved/" + i : paths.get(i))
            .collect(Collectors.toList());
    Collections.shuffle(shuffled, random);
    box.delete(top);
    box.deleteIndex();
    IntStream.range(0, paths.size())
        .forEach(i -> box.tagged(top + "/" + shuffled.get(i), "content " + i, "n=" + i));
    mode.begin(box);
    List<String> plan =
        box.tagdWith(listing, false, "hashindex", "rearrange", "--mv", "-n", "-", top).ok().lines();
    assertThat(
            box.tagdWith(listing, false, "hashindex", "rearrange", "--mv", "-", top).ok().lines())
        .isNotEmpty()
        .isEqualTo(plan);
    assertThat(box.tagd("hashindex", "ls", "-r", top).out()).isEqualTo(listing);
    mode.lasts(box, () -> assertThat(box.tagd("ls", top).out()).isEqualTo(tagged));
    assertThat(box.tagdWith(listing, false, "hashindex", "rearrange", "--mv", "-", top).ok().out())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void contentGoesToEachPlaceThatWantsItAndSpareCopiesMergeIntoIt(boolean acrossFileSystems) {
    String to = acrossFileSystems ? box.otherFileSystem() : "new";
    Map.of(
            "../ref/one",
            "twice",
            "../ref/d/two",
            "twice",
            "../ref/single",
            "once",
            "../ref/blank",
            "",
            "t/empty",
            "")
        .forEach(box::write);
    Map.of("t/a", "twice", "t/b", "once", "t/c", "once", "t/unwanted", "other").forEach(box::write);
    box.write("t/.fstags", "a x\nb y v=1\nc z v=2\nunwanted w\n");
    box.tagd("hashindex", "rearrange", "--mv", "-q", "../ref", "t", to).ok();
    assertThat(box.lines("ls", "-o", "{basename} {tags}", to, "t"))
        .containsExactly("two x", "one x", "single z y v=1", "empty ", "unwanted w");
    assertThat(box.read(to + "/.fstags")).as("a conflict").contains("v=1@0", "v=2@0");
  }

  @Test
  void linksAndSymlinksLeaveTheSourceAndAreNotMadeTwice() {
    box.tagged("src/a", "abc", "x");
    for (int run = 0; run < 2; run++) {
      box.tagdWith(ABC + " d/b\n", false, "hashindex", "linkto", "src", "hard").ok();
      box.tagdWith(ABC + " d/b\n", false, "hashindex", "linkto", "-s", "src", "soft").ok();
    }
    assertThat(box.stamp("hard/d/b").inode()).isEqualTo(box.stamp("src/a").inode());
    assertThat(box.path("soft/d/b")).isSymbolicLink().hasContent("abc");
    assertThat(
            Stream.of("src", "hard/d", "soft/d").map(folder -> box.unrecorded(folder + "/.fstags")))
        .containsExactly("a x\n", "b x\n", "b x\n");
  }

  @Test
  void otherContentIsOverwrittenOnlyByForceAndWhatWaitsOnItStays() {
    Map.of("t/a", "abc", "t/b", "precious", "t/c", "third", "../ref/b", "abc", "../ref/a", "third")
        .forEach(box::write);
    box.tagd("hashindex", "rearrange", "--mv", "../ref", "t")
        .fails(1, "t/b: something else is there", "t/a: something else is there");
    assertThat(Stream.of("t/a", "t/b", "t/c").map(box::read))
        .containsExactly("abc", "precious", "third");
    box.tagdWith(
            box.tagd("hashindex", "ls", "-r", "../ref").out(),
            false,
            "hashindex",
            "linkto",
            "-f",
            "--mv",
            "t",
            "t")
        .ok();
    assertThat(Stream.of("t/a", "t/b", "t/c").map(box::read)).containsExactly("third", "abc", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "HASH /etc/x|must be relative",
        "HASH a/../../x|free of ..",
        "HASH out/x|a symlink leads it out",
        "HASH dangling/x|a symlink leads it out",
        "HASH d/.fstags|keeps that name",
        "md5:900150983cd24fb0d6963f7d28e17f72 x|the hash is md5, not sha256",
        "sha256:12 x|has 64 digits",
        "nonsense|expected sha256:HEX PATH",
        "\\HASH a\\q|unknown escape"
      })
  void anUntrustedListingIsRefusedByLineBeforeAnythingMoves(String line, String cause) {
    box.write("t/a", "abc");
    box.sh("ln -s .. t/out; ln -s ../../absent t/dangling").ok();
    box.tagdWith(
            ABC + " fine\n" + line.replace("HASH", ABC) + "\n",
            false,
            "hashindex",
            "rearrange",
            "--mv",
            "-",
            "t")
        .fails(2, "standard input:2:", cause);
    assertThat(box.read("t/a")).isEqualTo("abc");
  }

  @Test
  void aColonMakesAPathRemoteOnlyBeforeAnySlash() {
    box.write("a:b/f", "abc");
    assertThat(box.lines("hashindex", "ls", "./a:b")).containsExactly(ABC + " ./a:b/f");
    box.tagd("hashindex", "ls", "--", "-oProxyCommand=x:y").fails(2, "refusing the host");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s  ./new (1).jpg",
        "SHA256 (new (1).jpg) = %s",
        "SHA2-256(new (1).jpg)= %s",
        "# sums\nsha256:%s new (1).jpg"
      })
  void aListingIsReadFromAFileInEachToolsForm(String form) {
    box.write("bak/old.jpg", "content");
    box.write(
        "SUMS",
        form.formatted(
                HashAlgorithm.SHA256
                    .hash("content".getBytes(UTF_8))
                    .toString()
                    .substring("sha256:".length()))
            + "\n");
    assertThat(box.lines("hashindex", "comm", "-3", "-r", "bak", "SUMS"))
        .singleElement()
        .asString()
        .endsWith(" old.jpg");
    box.tagd("hashindex", "rearrange", "--mv", "SUMS", "bak").ok();
    assertThat(box.read("bak/new (1).jpg")).isEqualTo("content");
    assertThat(box.lines("hashindex", "ls", "SUMS")).singleElement().asString().endsWith(" SUMS");
  }
}
