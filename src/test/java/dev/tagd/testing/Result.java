package dev.tagd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.tag.Json;
import java.util.List;

/** What a command printed, and its exit code. */
public record Result(int code, String out, String error) {

  public Result ok() {
    assertThat(code).as("exit code, with %s", error).isZero();
    return this;
  }

  /** Asserts the exit code, and that standard error holds each of some texts. */
  public Result fails(int expected, String... texts) {
    assertThat(code).as("exit code, with %s", error).isEqualTo(expected);
    assertThat(error).contains(texts).doesNotContain("internal error", "\tat ");
    return this;
  }

  public List<String> lines() {
    return out.lines().toList();
  }

  public List<Node> json() {
    return out.lines().map(line -> new Node(Json.parse(line))).toList();
  }
}
