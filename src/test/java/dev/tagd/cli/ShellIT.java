package dev.tagd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Sandbox;
import dev.tagd.testing.Sandboxed;
import org.junit.jupiter.api.Test;

class ShellIT extends Sandboxed {
  @Test
  void onATerminalALineCanBeCompletedRecalledAndEdited() {
    Machine.requires("python3", "stty");
    box.write("a", "1");
    box.write(
        "../typist.py",
        """
        import os, pty, signal, sys
        pid, terminal = pty.fork()
        if pid == 0:
            os.execvpe("sh", ["sh", sys.argv[1], "shell"], dict(os.environ, TERM="xterm"))
        signal.alarm(60)
        for keys in [b"tag a one\\r", b"\\x10\\x7f\\x7f\\x7ftwo!\\r", b"tag a dropped\\x03", b"expl\\ta\\r", b"\\x04"]:
            shown = b""
            while b"\\x1b[?2004htagd> " not in shown:
                shown += os.read(terminal, 4096)
            sys.stdout.buffer.write(shown)
            os.write(terminal, keys)
        sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
        """);
    assertThat(box.sh("python3 ../typist.py " + Sandbox.LAUNCHER).ok().out()).contains("(batch 2)");
    assertThat(box.own("a")).containsExactly("one", "two!");
  }
}
