package dev.tagd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types into real shells on a terminal of tmux's. */
class ShellField extends Sandboxed {
  @BeforeEach
  void library() {
    Machine.requires("tmux", "stty");
    box.environment().put("TMUX_TMPDIR", box.at("..").text());
    box.environment().put("LANG", "C.UTF-8");
    box.write("../bin/tagd", "#!/bin/sh\nexec sh " + Sandbox.LAUNCHER + " \"$@\"\n");
    box.sh("chmod +x ../bin/tagd").ok();
    box.environment().merge("PATH", box.at("../bin").text(), (old, bin) -> bin + ":" + old);
    box.write("Ann's photos/beach.jpg", "1");
    box.tagged("other", "2", "holiday", "Prio 1", "city=New York");
  }

  @AfterEach
  void closeTerminal() {
    box.sh("tmux kill-server");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bash --norc|source <(tagd completion bash)",
        "zsh -f|autoload compinit; compinit -uD; source <(tagd completion zsh)"
      })
  void tabCompletesCommandsOptionsPathsTagsAndValues(String shell, String setUp) {
    Machine.requires(shell.split(" ")[0]);
    open(shell);
    type(setUp + "; PS1=ready$((1+1))\\>\r", "ready2>");
    type("tagd unt\t--dry\t\r", "issing");
    type("tagd tag An\tbe\thol\tpri\tcity=N\t; echo done$?\r", "done0");
    assertThat(box.own("Ann's photos/beach.jpg"))
        .containsExactly("holiday", "Prio 1", "city=New York");
    type("tagd fin\tPri\t| wc -l | sed s/^/found/\r", "found2");
  }

  @Test
  void atThePromptALineCanBeCompletedRecalledAndEdited() {
    open("tagd shell");
    type("", "tagd>");
    type("cd An\t\r", "tagd> cd");
    prompted(2);
    type("tag be\thol\tone\r", "one");
    prompted(3);
    type("\u0010\u007f\u007f\u007ftwo!\r", "two!");
    prompted(4);
    type("tag beach.jpg dropped", "dropped");
    type("\u0003", "dropped");
    prompted(5);
    type("expl\tbe\t\r", "(batch 3)");
    assertThat(box.own("Ann's photos/beach.jpg")).containsExactly("holiday", "one", "two!");
  }

  @Test
  void purgeAsksFirst() {
    open("sh");
    type("tagd purge .; echo refused$?\r", "[y/N]");
    type("\r", "refused1");
    assertThat(box.exists(".fstags")).isTrue();
    box.spawnDaemon();
    box.tagd("sync").ok();
    type("clear; echo again$((1+1)); tagd purge .; echo done$?\r", "again2\ntagd: this will");
    type("y\r", "done0");
    assertThat(box.exists(".fstags")).isFalse();
  }

  private void open(String command) {
    box.sh("tmux -f /dev/null new-session -d -x 200 -y 50 " + command + " >/dev/null 2>&1").ok();
  }

  private void type(String keys, String awaited) {
    box.sh("tmux send-keys -H " + HexFormat.ofDelimiter(" ").formatHex(keys.getBytes(UTF_8))).ok();
    Machine.eventually(() -> assertThat(screen()).contains(awaited));
  }

  /** Keys that come before the prompt would reach the terminal, and not the line editor. */
  private void prompted(int times) {
    Machine.eventually(() -> assertThat(screen().split("tagd>", -1)).hasSize(times + 1));
  }

  private String screen() {
    return box.sh("tmux capture-pane -p").ok().out();
  }
}
