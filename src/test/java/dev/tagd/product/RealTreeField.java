package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandboxed;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RealTreeField extends Sandboxed {
  @Test
  void hashesAndGroupsOfARealTreeAreThoseOfSha256sumAndJdupes() {
    Machine.requires("sha256sum", "jdupes");
    box.sh(
            "cp -r /usr/share/doc one; cp -r /usr/share/doc two; find . -mindepth 1 -name '.*' -prune -exec rm -r {} +; tagd scan")
        .ok();
    assertThat(
            box.tagd("ls", "--json").json().stream()
                .map(
                    file ->
                        file.text("hash").substring("sha256:".length()) + "  " + file.text("path"))
                .collect(Collectors.toSet()))
        .hasSizeGreaterThan(100)
        .isEqualTo(
            Set.of(box.sh("find \"$PWD\" -type f -exec sha256sum -z {} +").ok().out().split("\0")));
    assertThat(
            box.tagd("dupes", "--json").json().stream()
                .map(group -> Set.copyOf(group.get("paths").texts()))
                .collect(Collectors.toSet()))
        .isEqualTo(
            Stream.of(box.sh("jdupes -qrH \"$PWD\"").ok().out().split("\n\n"))
                .map(group -> Set.copyOf(group.lines().toList()))
                .collect(Collectors.toSet()));
    assertThat(box.sh("tagd scan --json").ok().json().get(0).number("hashed_files")).isZero();
  }
}
