package dev.tagd.merge;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStamp;
import dev.tagd.index.Ledger;
import dev.tagd.index.Lineage;
import dev.tagd.index.TagChange;
import dev.tagd.index.Tagging;
import dev.tagd.tag.Color;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import dev.tagd.tag.TagValue;
import dev.tagd.testing.RandomTags;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MergePropertiesTest {
  private static final List<String> NAMES = List.of("a", "A", "b", "c", "d", "e", "mine");

  @Property(seed = "1", tries = 3000)
  void aSecondPassChangesNothing(@ForAll long seed, @ForAll boolean newest) {
    List<Copy> copies = copies(new Random(seed));
    Merge first = Merge.of(copies, List.of(), Set.of(), terms(newest));
    List<Copy> after =
        IntStream.range(0, copies.size())
            .mapToObj(
                i -> {
                  Copy copy = copies.get(i);
                  return new Copy(
                      copy.id(),
                      copy.path(),
                      copy.present(),
                      false,
                      copy.stamp(),
                      copy.since(),
                      copy.touched(),
                      copy.returned(),
                      copy.tagging()
                          .withOwn(first.tags().get(i), copy.tagging().taggedAt())
                          .withLedger(Ledger.EMPTY, true)
                          .withLineage(first.lineages().get(i)));
                })
            .toList();
    assertThat(Merge.of(after, List.of(), first.conflicts(), terms(newest)).tags())
        .isEqualTo(first.tags());
  }

  @Property(seed = "2", tries = 3000)
  void theOrderInWhichCopiesWereFoundDoesNotMatter(@ForAll long seed, @ForAll boolean newest) {
    Random random = new Random(seed);
    List<Copy> copies = copies(random);
    List<Copy> shuffled = new ArrayList<>(copies);
    Collections.shuffle(shuffled, random);
    Merge straight = Merge.of(copies, List.of(), Set.of(), terms(newest));
    Merge other = Merge.of(shuffled, List.of(), Set.of(), terms(newest));
    assertThat(copies.stream().map(copy -> other.tags().get(shuffled.indexOf(copy))))
        .isEqualTo(straight.tags());
    assertThat(other.conflicts()).isEqualTo(straight.conflicts());
  }

  @Property(seed = "3", tries = 3000)
  void nothingIsLostThatNobodyRemovedAndNothingIsInvented(@ForAll long seed) {
    List<Copy> copies = copies(new Random(seed));
    Merge merge = Merge.of(copies, List.of(), Set.of(), terms(false));
    List<Tag> all = copies.stream().flatMap(copy -> copy.own().tags().stream()).toList();
    for (int i = 0; i < copies.size(); i++) {
      Copy copy = copies.get(i);
      TagList after = merge.tags().get(i).tags();
      for (Tag tag : copy.present() ? copy.own().tags() : TagList.EMPTY) {
        boolean removed =
            copies.stream()
                .anyMatch(
                    other -> other.change(tag.key()) != null && !other.own().tags().has(tag.key()));
        boolean replaced =
            copies.stream()
                .anyMatch(
                    other ->
                        other != copy
                            && other.change(tag.key()) != null
                            && other.change(tag.key()).replaced().stream()
                                .anyMatch(old -> Objects.equals(old.value(), tag.value())));
        assertThat(after.has(tag.key()) || (removed && copy.change(tag.key()) == null))
            .as("%s keeps %s", copy, tag)
            .isTrue();
        assertThat(
                tag.value() == null || replaced || tag.value().equals(after.get(tag.key()).value()))
            .as("%s keeps the value of %s", copy, tag)
            .isTrue();
      }
      after.forEach(
          tag ->
              assertThat(all)
                  .anyMatch(
                      held ->
                          held.key().equals(tag.key())
                              && (tag.value() == null || tag.value().equals(held.value()))));
      assertThat(merge.tags().get(i).rejected()).isEqualTo(copy.own().rejected());
      assertThat(after.get(TagKey.of("mine"))).isEqualTo(copy.own().tags().get(TagKey.of("mine")));
    }
  }

  private static MergeTerms terms(boolean newest) {
    Set<TagKey> exclusive = Set.of(TagKey.of("d"), TagKey.of("e"));
    return new MergeTerms(
        TagKey.of("mine")::equals,
        newest,
        keys -> keys.containsAll(exclusive) ? exclusive : Set.of(),
        false,
        (copy, tag) -> false,
        Instant.EPOCH);
  }

  private static List<Copy> copies(Random random) {
    return IntStream.range(0, 1 + random.nextInt(5))
        .mapToObj(
            i -> {
              TagRecord own =
                  TagRecord.of(
                      TagList.of(
                          Stream.generate(() -> tag(random)).limit(random.nextInt(5)).toList()));
              Ledger ledger = Ledger.EMPTY;
              for (int changes = random.nextInt(3); changes > 0; changes--) {
                Tag old = tag(random);
                boolean added = own.tags().has(old.key()) && random.nextBoolean();
                ledger =
                    ledger.with(
                        old.key(),
                        new TagChange(
                            added ? List.of() : List.of(old),
                            random.nextInt(5),
                            1 + random.nextInt(5),
                            random.nextBoolean()
                                ? TagChange.Source.STORE
                                : TagChange.Source.COMMAND));
              }
              return new Copy(
                  i,
                  new FilePath("/" + i),
                  random.nextInt(5) > 0,
                  false,
                  new FileStamp(1, 1, 1, i, 1),
                  random.nextInt(3),
                  false,
                  false,
                  new Tagging(
                      random.nextInt(4) == 0 ? own.rejecting(tag(random).key()) : own,
                      Map.of(),
                      ledger,
                      random.nextInt(3),
                      random.nextBoolean(),
                      Lineage.NONE));
            })
        .toList();
  }

  private static Tag tag(Random random) {
    return Tag.of(
            RandomTags.pick(random, NAMES),
            random.nextBoolean() ? null : TagValue.ofWord(Integer.toString(random.nextInt(3))))
        .withColor(random.nextInt(4) == 0 ? Color.values()[random.nextInt(2)] : null);
  }
}
