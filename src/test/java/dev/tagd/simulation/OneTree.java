package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Machine;
import dev.tagd.testing.Node;
import dev.tagd.testing.Sandbox;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** One random sequence on one machine, which has two roots and may run a daemon. */
final class OneTree {
  private final Sandbox box;
  private final Intent intent;
  private final Person person;
  private boolean scheduled;
  private boolean offline;

  OneTree(Sandbox box, int seed) {
    this.box = box;
    this.intent = new Intent(seed);
    this.person = new Person(box, intent, "");
  }

  void run() {
    int daemon = intent.random.nextInt(10);
    scheduled = daemon == 0;
    box.configure(
        "[[root]]\npath = \"drive\"\n[reconcile]\nschedule = \""
            + (scheduled ? "200ms" : "off")
            + "\"");
    for (String folder : List.of("d1", "d2", "../drive/d3")) {
      box.mkdir(folder);
      intent.folders.put(folder, new TreeSet<>());
    }
    IntStream.range(0, 3).forEach(i -> person.create());
    person.rest();
    IntStream.range(0, 3).forEach(i -> person.copy(intent.anyFile()));
    check();
    if (daemon < 2) {
      person.tell(scheduled ? "daemon with a schedule" : "daemon");
      person.beforeEditingLine(scheduled ? person::reconcile : person::scan);
      box.startDaemon();
    }
    Accidents accidents = new Accidents(person, intent, this::check);
    for (int round = 0; round < 5; round++) {
      int kind = round == 0 ? -1 : intent.random.nextInt(12);
      switch (kind) {
        case 0 -> unplug();
        case 1, 2, 3, 4 -> accidents.ordinary();
        case 5, 6 -> accidents.doubtful();
        default -> mix();
      }
      if (kind == 5 || kind == 6) {
        person.reconcile();
        intent.compare(box, path -> true, "the index, in doubt,");
        assertThat(box.doubts())
            .as("after %s", intent.story)
            .allMatch(doubt -> doubt.matches("(replaced|displaced) .*"));
        box.tagd("review", "dismiss", "--all").ok();
      }
      check();
    }
    box.stopDaemon();
    box.deleteIndex();
    box.tagd("scan").ok();
    intent.compare(box, path -> true, "a rebuilt index");
    box.tagd("reconcile").ok();
    intent.compare(box, path -> true, "a rebuilt index, reconciled,");
  }

  private void mix() {
    IntStream.range(0, 3).forEach(i -> person.retag(intent.anyFile()));
    for (int i = 0; i < 4; i++) {
      if (intent.random.nextInt(4) == 0) {
        person.scan();
      }
      person.doAnything();
    }
    if (scheduled) {
      Machine.eventually(() -> intent.compare(box, path -> true, "the daemon by itself"));
    }
  }

  private void unplug() {
    person.tell("unplug");
    box.move("../drive", "../unplugged");
    offline = true;
    intent.files.keySet().stream()
        .filter(file -> !file.startsWith(".."))
        .limit(3)
        .toList()
        .forEach(person::retag);
    check();
    person.tell("plug in");
    box.move("../unplugged", "../drive");
    offline = false;
  }

  private void check() {
    person.reconcile();
    person.rest();
    intent.compare(box, path -> !(offline && path.contains("/drive/")), "the index");
    if (!offline) {
      intent.compareStores(box);
    }
    Node status = box.status();
    assertThat(List.of(status.number("doubts"), status.number("conflicts")))
        .as("doubts and conflicts after %s", intent.story)
        .containsOnly(0L);
  }
}
