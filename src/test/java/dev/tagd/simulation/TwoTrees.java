package dev.tagd.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.testing.Sandbox;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * One random sequence on two machines, which are used apart and then synced. They must agree, and
 * go quiet.
 */
final class TwoTrees {
  private static final int MOST_EXCHANGES = 8;

  private final Intent intent;
  private final List<Person> people;
  private final SyncTool tool;

  TwoTrees(Sandbox first, Sandbox second, int seed) {
    this.intent = new Intent(seed);
    this.people = List.of(new Person(first, intent, "0: "), new Person(second, intent, "1: "));
    this.tool = new SyncTool(List.of(first, second), intent);
  }

  void run() {
    for (String folder : List.of("d1", "d2")) {
      people.forEach(person -> person.box.mkdir(folder));
      intent.folders.put(folder, new TreeSet<>());
    }
    Person first = people.get(0);
    IntStream.range(0, 5).forEach(i -> first.retagThroughTagd(first.create()));
    first.rest();
    IntStream.range(0, 2).forEach(i -> first.copy(intent.anyFile()));
    meet();
    for (int round = 0; round < 2; round++) {
      workApart();
      meet();
    }
    for (Person person : people) {
      person.box.deleteIndex();
      person.reconcile();
      intent.compare(person.box, path -> true, "a rebuilt index");
    }
  }

  /** Each side has documents of its own to work on, but both may add tags to the same one. */
  private void workApart() {
    Map<String, Person> users = new HashMap<>();
    Set<String> refiled = new HashSet<>();
    String common = intent.anyFile();
    refiled.add(intent.files.get(common).content());
    people.forEach(person -> person.retag(common, "t" + intent.next(), 0));
    for (int step = 0; step < 5; step++) {
      String file = intent.anyFile();
      String content = intent.files.get(file).content();
      Person person = users.computeIfAbsent(content, any -> intent.any(people));
      if (!person.box.exists(file) || !refiled.add(content)) {
        continue;
      }
      switch (intent.random.nextInt(8)) {
        case 0 -> person.move(file, intent.newPath());
        case 1 -> person.delete(file);
        case 2 -> {
          person.save(file, 3);
          refiled.add(intent.files.get(file).content());
        }
        case 3 -> person.copy(file);
        default -> person.retag(file);
      }
      person.reconcile();
    }
  }

  private void meet() {
    boolean busy = true;
    for (int exchange = 0; busy; exchange++) {
      assertThat(exchange).as("exchanges after %s", intent.story).isLessThan(MOST_EXCHANGES);
      people.forEach(Person::reconcile);
      boolean watched = exchange == 0;
      busy =
          tool.run(
              side -> {
                if (watched && intent.random.nextInt(3) == 0) {
                  people.get(side).reconcile();
                }
              });
    }
    for (Person person : people) {
      person.rest();
      intent.compare(person.box, path -> true, "side " + people.indexOf(person));
      intent.compareStores(person.box);
      assertThat(person.box.doubts()).as("doubts after %s", intent.story).isEmpty();
      assertThat(person.box.lines("conflicts")).as("conflicts after %s", intent.story).isEmpty();
    }
  }
}
