package dev.tagd.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.cli.Main;
import dev.tagd.daemon.control.ControlSocket;
import dev.tagd.daemon.control.Request;
import dev.tagd.fs.Folders;
import dev.tagd.store.SidecarFile;
import dev.tagd.testing.RandomTags;
import dev.tagd.testing.Sandboxed;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Kills the real process at random moments of tagging, moving and merging. */
class CrashIT extends Sandboxed {
  private static final int ROUNDS = Integer.getInteger("tagd.crashes", 5);
  private static final int CONTENTS = 12;

  private final Random random = new Random(Integer.getInteger("tagd.seed", 1));
  private final Map<String, Integer> contentAt = new TreeMap<>();
  private final Map<Integer, Set<String>> acknowledged = new HashMap<>();
  private int serial;

  @Test
  @org.junit.jupiter.api.Timeout(value = 2, unit = TimeUnit.HOURS)
  void everyAcknowledgedTagSurvivesAndNothingIsLeftHalfDone() throws Exception {
    box.configure("[reconcile]\nschedule = \"40ms\"");
    for (int i = 0; i < 3 * CONTENTS; i++) {
      String path = newPath();
      box.write(path, "content " + i % CONTENTS);
      contentAt.put(path, i % CONTENTS);
      acknowledged.put(i % CONTENTS, new HashSet<>());
    }
    for (int round = 0; round <= ROUNDS; round++) {
      Process daemon = box.spawnDaemon();
      check();
      CompletableFuture<Void> killing =
          CompletableFuture.runAsync(
              daemon::destroyForcibly,
              CompletableFuture.delayedExecutor(
                  round == ROUNDS ? 0 : random.nextInt(900), TimeUnit.MILLISECONDS));
      while (daemon.isAlive() && round < ROUNDS) {
        work();
      }
      killing.get();
      daemon.waitFor();
      for (String folder : Folders.list(box.at("."))) {
        assertThat(SidecarFile.read(box.at(folder + "/.fstags"), name -> true).firstError())
            .isEmpty();
      }
    }
    assertThat(acknowledged.values().stream().mapToInt(Set::size).sum()).isPositive();
    box.deleteIndex();
    box.tagd("scan").ok();
    contentAt.forEach(
        (path, content) -> assertThat(box.own(path)).containsAll(acknowledged.get(content)));
  }

  private void work() throws IOException {
    String path = RandomTags.pick(random, List.copyOf(contentAt.keySet()));
    if (random.nextInt(3) == 0) {
      String to = newPath();
      box.move(path, to);
      contentAt.put(to, contentAt.remove(path));
      return;
    }
    // Straight to the socket: a command that found no daemon would do the recovery itself.
    String tag = "t" + ++serial;
    try (SocketChannel socket = ControlSocket.connect(box.at("../state"))) {
      if (socket != null) {
        new Request(
                Main.version(),
                List.of("tag", path, tag),
                box.at("."),
                box.environment(),
                false,
                false)
            .writeTo(new DataOutputStream(Channels.newOutputStream(socket)));
        byte[] reply = Channels.newInputStream(socket).readAllBytes();
        if (reply.length >= 2
            && reply[reply.length - 2] == Request.EXIT
            && reply[reply.length - 1] == 0) {
          acknowledged.get(contentAt.get(path)).add(tag);
        }
      }
    } catch (IOException killed) {
      assertThat(acknowledged.get(contentAt.get(path))).doesNotContain(tag);
    }
  }

  private void check() throws SQLException {
    box.tagd("reconcile").ok();
    Map<String, List<String>> found =
        box.tagd("ls", "--json").json().stream()
            .collect(
                Collectors.toMap(
                    file -> file.text("path"),
                    file ->
                        file.get("tags").list().stream().map(tag -> tag.text("name")).toList()));
    contentAt.forEach(
        (path, content) ->
            assertThat(found.get(box.at(path).text()))
                .as(path)
                .containsAll(acknowledged.get(content)));
    assertThat(box.sh("find . -name '.*' ! -name . ! -name .fstags").ok().out()).isEmpty();
    try (Connection index =
        DriverManager.getConnection("jdbc:sqlite:" + box.path("../state/index.db"))) {
      assertThat(index.createStatement().executeQuery("PRAGMA integrity_check").getString(1))
          .isEqualTo("ok");
    }
  }

  private String newPath() {
    return "d" + random.nextInt(6) + "/f" + ++serial;
  }
}
