package dev.tagd.hub;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Settings;
import dev.tagd.engine.Brake;
import dev.tagd.engine.CopyTags;
import dev.tagd.engine.OwnTags;
import dev.tagd.engine.Transaction;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Doubt;
import dev.tagd.index.Doubts;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.Lineage;
import dev.tagd.index.Problem;
import dev.tagd.index.SharedContents;
import dev.tagd.merge.Freshness;
import dev.tagd.store.Sidecar;
import dev.tagd.tag.KeyNote;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * This machine's half of an exchange: gives the copies here what the hub holds, in one transaction.
 */
final class Intake {
  private final Transaction transaction;
  private final Consumer<Journal.Change> edits;
  private final Freshness freshness = new Freshness();
  private final Set<ContentHash> toMerge = new TreeSet<>();
  private final Instant oldestStamp;

  /** What one copy is to get. {@code keys} are those that change. */
  private record Plan(Entry copy, SharedLine line, TagRecord after, List<TagKey> keys) {
    TagList removals() {
      return copy.own()
          .tags()
          .filter(tag -> keys.contains(tag.key()) && line.get(tag.key()).tag() == null);
    }
  }

  Intake(Transaction transaction, Consumer<Journal.Change> edits) {
    this.transaction = transaction;
    this.edits = edits;
    this.oldestStamp = WallClock.instant(WallClock.ago(transaction.settings().keepMissing()));
  }

  /** The contents whose copies must now be merged here. */
  Set<ContentHash> toMerge() {
    return toMerge;
  }

  /**
   * The files that have changed on disk, and must be scanned before their contents can be taken in.
   */
  Set<FilePath> stale() {
    return freshness.stale();
  }

  /**
   * Returns from how many files it took tags.
   *
   * @param removedLately the same for the exchanges just before, which count for the brake
   */
  long run(List<Exchange.Result> results, long removedLately) {
    Index index = transaction.index();
    Map<ContentHash, List<Entry>> entries =
        LocalContent.entriesOf(
            index,
            results.stream()
                .filter(result -> !result.line().keys().isEmpty() || result.fault().isPresent())
                .map(result -> result.local().item())
                .toList());
    List<Plan> plans = new ArrayList<>();
    for (Exchange.Result result : results) {
      LocalContent local = result.local();
      if (local.waits()) {
        letWait(result);
        continue;
      }
      List<Entry> copies =
          LocalContent.shared(
              transaction.settings(), entries.getOrDefault(local.item().hash(), List.of()));
      List<Plan> wanted =
          copies.stream()
              .filter(copy -> !transaction.isHandsOff(copy))
              .map(copy -> plan(copy, result))
              .toList();
      boolean fresh =
          wanted.stream()
              .filter(plan -> !plan.after().equals(plan.copy().own()))
              .filter(
                  plan ->
                      !freshness.isOffline(transaction, plan.copy())
                          && !freshness.isFresh(transaction, plan.copy()))
              .toList()
              .isEmpty();
      // If it was queued again meanwhile, the result is out of date, and the next exchange has a
      // better one.
      if (fresh && index.outbox().remove(local.item())) {
        remember(result, copies);
        plans.addAll(wanted);
      } else {
        index.outbox().nominate(local.item().hash());
      }
    }
    long removals =
        plans.stream()
            .filter(
                plan -> !plan.removals().filter(tag -> !isHeld(plan.copy(), tag.key())).isEmpty())
            .count();
    boolean braking =
        removals > 0 && Brake.stops(index, transaction.settings(), removals + removedLately);
    if (braking) {
      Brake.engage(transaction, removals + " files", "other machines");
    }
    plans.forEach(plan -> apply(plan, braking));
    Brake.releaseIfIdle(index);
    return braking ? 0 : removals;
  }

  /** Only its location was sent. News from the hub does not wait for the next reconcile. */
  private void letWait(Exchange.Result result) {
    LocalContent local = result.local();
    Index index = transaction.index();
    index
        .shared()
        .put(
            local.item().hash(),
            new SharedContents.Seen(
                local.view().format(), local.places(), result.others(), local.hasMerged()));
    index.outbox().postpone(local.item());
    if (!result.line().format().equals(local.view().format())) {
      toMerge.add(local.item().hash());
    }
  }

  private void remember(Exchange.Result result, List<Entry> copies) {
    LocalContent local = result.local();
    ContentHash hash = local.item().hash();
    if (local.files() == 0) {
      transaction.index().shared().remove(hash);
    } else {
      transaction
          .index()
          .shared()
          .put(
              hash,
              new SharedContents.Seen(
                  result.line().format(), local.places(), result.others(), true));
    }
    if (copies.stream().anyMatch(transaction::isHandsOff)) {
      CopyTags.share(
          transaction,
          transaction.index().entries().withHash(hash).stream()
              .filter(
                  entry ->
                      entry.isPresent()
                          && entry.groupHash() != null
                          && entry.owner() == copies.get(0).owner())
              .toList());
    }
    copies.stream()
        .findFirst()
        .ifPresent(
            copy ->
                transaction.reportOrClear(
                    copy.path(),
                    Problem.Kind.HUB,
                    result.fault().map(fault -> copy.path() + ": " + fault)));
  }

  private Plan plan(Entry copy, Exchange.Result result) {
    Settings settings = transaction.settings();
    SharedLine line = result.line();
    SharedLine seen = result.local().view();
    TagRecord own = copy.own();
    TagRecord after = own;
    for (Map.Entry<TagKey, KeyState> one : line.keys().entrySet()) {
      TagKey key = one.getKey();
      boolean news = result.local().hasMerged() && !one.getValue().isSameAs(seen.get(key));
      if (!settings.merging().isLocal(key)
          && !own.rejected().contains(key)
          && isFor(copy, key, one.getValue(), news)
          && !isRespelledAway(line, key)) {
        after = withKey(after, key, one.getValue(), result.local());
      }
    }
    Set<TagKey> clashing = transaction.consequences().clashing(Set.copyOf(after.tags().keys()));
    after =
        settings
            .spellings()
            .apply(
                after.withTags(
                    after
                        .tags()
                        .filter(tag -> own.tags().has(tag.key()) || !clashing.contains(tag.key()))
                        .orderedLike(List.of(line.order()))));
    try {
      Sidecar.requireRoom(own, after);
    } catch (IOException e) {
      transaction.report(
          copy.path(),
          Problem.Kind.WRITE,
          Reasons.cannot("give the hub's tags to", copy.path(), e));
      after = own;
    }
    TagRecord planned = after;
    return new Plan(
        copy,
        line,
        planned,
        Stream.concat(own.notedKeys().stream(), planned.notedKeys().stream())
            .distinct()
            .filter(
                key -> !own.agreesWith(planned, key) || !own.note(key).equals(planned.note(key)))
            .toList());
  }

  /**
   * A tag that was kept through an edit is only for files that were made afterwards. Here, such a
   * tag gives way only to a person's change.
   */
  private static boolean isFor(Entry copy, TagKey key, KeyState state, boolean news) {
    if (state.keptSince() > 0) {
      return !copy.own().notedKeys().contains(key)
          && Math.max(copy.stamp().mtime(), copy.stamp().birth()) / 1_000_000_000
              >= state.keptSince();
    }
    return news || !TagsHere.keeps(copy, key);
  }

  /**
   * The hub may still have a tag under the name that {@code tags.replace} takes from it. That must
   * not bring a removed one back.
   */
  private boolean isRespelledAway(SharedLine line, TagKey key) {
    String name = transaction.settings().spellings().replace().get(key);
    return name != null
        && !TagKey.of(name).equals(key)
        && !line.get(TagKey.of(name)).isNone()
        && line.get(key).tag() != null;
  }

  /**
   * A stamp alone is no reason to rewrite a line. In a conflict, the copy goes on showing its own
   * value.
   */
  private TagRecord withKey(TagRecord own, TagKey key, KeyState state, LocalContent local) {
    KeyState held = KeyState.of(own, key, "");
    Tag tag = state.tag();
    boolean disputedHere =
        tag != null
            && held.tag() != null
            && held.note().rivals().isEmpty()
            && state.looksLike(local.tags().get(key))
            && state.values().size() > 1
            && !state.stamp().isAfter(local.tags().get(key).stamp());
    if (held.looksLike(state) || disputedHere) {
      return own;
    }
    Instant stamp =
        held.isNone() && state.stamp().isBefore(oldestStamp)
            ? KeyNote.NEVER
            : Collections.max(List.of(state.stamp(), held.stamp()));
    KeyNote note = new KeyNote(stamp, List.copyOf(state.values()), false);
    if (tag == null) {
      return own.without(key).withNote(key, note);
    }
    Tag mine = held.tag();
    return own.with(
            mine != null && state.values().contains(mine.value())
                ? tag.withValue(mine.value())
                : tag)
        .withNote(key, note);
  }

  private void apply(Plan plan, boolean braking) {
    Entry copy = plan.copy();
    TagRecord before = copy.own();
    TagList held = plan.removals().filter(tag -> braking || isHeld(copy, tag.key()));
    Doubts doubts = transaction.index().doubts();
    // A removal that was held back is over once the tag is set again elsewhere.
    doubts
        .of(copy, Doubt.Kind.BRAKE)
        .ifPresent(
            doubt ->
                doubts.setTags(
                    doubt,
                    doubt
                        .tags()
                        .filter(
                            tag ->
                                !before.tags().has(tag.key())
                                    || plan.line().get(tag.key()).tag() == null
                                    || !plan.line().get(tag.key()).note().isStamped())));
    if (!held.isEmpty()) {
      Brake.hold(
          transaction, copy, held, "the machine " + plan.line().get(held.keys().get(0)).by());
    }
    for (TagKey key : plan.keys().stream().filter(key -> !held.has(key)).toList()) {
      KeyState state = plan.line().get(key);
      TagRecord next = copy.own().withKeyOf(plan.after(), key);
      Journal.Change.between(copy, next).forEach(edits);
      transaction.from(
          state.by().isEmpty() ? "the hub" : state.by(),
          () -> OwnTags.setAsIs(transaction, copy, next, transaction.batch().tick(), any -> false));
      Lineage lineage =
          copy.tagging().lineage().only(other -> !other.equals(key)).receiving(key, false);
      copy.setTagging(
          copy.tagging()
              .withLineage(state.keptSince() > 0 ? lineage.keeping(Set.of(key)) : lineage));
    }
    OwnTags.setAsIs(
        transaction,
        copy,
        copy.own().withTags(copy.own().tags().orderedLike(List.of(plan.after().tags().keys()))),
        transaction.batch().tick(),
        any -> false);
    if (!copy.own().equals(before)) {
      transaction.save(copy);
      transaction.wantStampsWritten(copy);
      toMerge.add(requireNonNull(copy.content().hash()));
    }
  }

  private boolean isHeld(Entry copy, TagKey key) {
    return transaction
        .index()
        .doubts()
        .of(copy, Doubt.Kind.BRAKE)
        .filter(doubt -> doubt.tags().has(key))
        .isPresent();
  }
}
