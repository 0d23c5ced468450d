package dev.tagd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Another process, which creates files at given paths while a command runs. */
public final class Intruder {
  private final Process process;
  private final BufferedReader answers;

  public Intruder(long seed, List<String> paths) throws IOException {
    List<String> command =
        new ArrayList<>(List.of("python3", Machine.resource("intruder.py"), Long.toString(seed)));
    command.addAll(paths);
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    answers = process.inputReader(UTF_8);
    during(() -> {});
  }

  /** Returns the path at which each new content was created. */
  public Map<String, String> during(Runnable work) throws IOException {
    signal();
    work.run();
    signal();
    Map<String, String> created = new HashMap<>();
    for (String line = answers.readLine(); !line.isEmpty(); line = answers.readLine()) {
      created.put(line.split(" ")[1], line.split(" ")[0]);
    }
    return created;
  }

  public void stop() {
    process.destroyForcibly().onExit().join();
  }

  private void signal() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
  }
}
