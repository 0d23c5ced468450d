package dev.tagd.hub;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.HubOptions;
import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.engine.Batch;
import dev.tagd.engine.Cause;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.Bytes;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.HashAlgorithm;
import dev.tagd.fs.Processes;
import dev.tagd.fs.WallClock;
import dev.tagd.index.Folder;
import dev.tagd.index.Index;
import dev.tagd.index.Journal;
import dev.tagd.index.Outbox;
import dev.tagd.index.Problem;
import dev.tagd.index.SharedContents;
import dev.tagd.merge.MergePass;
import dev.tagd.scan.ScanRequest;
import dev.tagd.scan.TreeScanner;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the index in step with the hub. Any thread may call it, and they take turns. */
public final class Hub implements AutoCloseable {
  /** More than the brake lets through by default, so that it sees a mass removal whole. */
  private static final int PAGE = 2000;

  /** What an exchange changes here is queued again, and may have to be told to the hub in turn. */
  private static final int ROUNDS = 5;

  private static final int MAX_SWEPT_PAGES = 1000;
  private static final String SWEEP = "hub sweep";
  private static final Duration BRAKE_SPAN = Duration.ofMinutes(1);

  private final TreeScanner scanner;
  private final IndexWriter indexWriter;
  private final boolean listens;
  private final ReentrantLock lock = new ReentrantLock(true);
  private volatile @Nullable Joined joined;
  private volatile long lastSync;
  private long removedLately;
  private long lastRemoval;
  private String toldAway = "";

  /** A connection, and under which settings it was made. */
  private record Joined(Link link, Membership me, String settings) {}

  /** {@code listens} is for a daemon, which is told of news and shows as online. */
  public Hub(TreeScanner scanner, boolean listens) {
    this.scanner = scanner;
    this.indexWriter = scanner.indexWriter();
    this.listens = listens;
  }

  public boolean isConnected() {
    return joined != null;
  }

  /**
   * When the hub last confirmed that all was fetched, in seconds; 0 if it has not since this was
   * made.
   */
  public long lastSync() {
    return lastSync;
  }

  /**
   * Sends and fetches until nothing is left, and leaves the writes to the stores pending. A failure
   * also shows in the status.
   */
  public void sync(Consumer<Journal.Change> edits) {
    locked(
        () -> {
          try {
            return syncOnce(edits);
          } catch (HubException e) {
            // A connection that has been idle may be stale, and a row that was displaced is found
            // anew.
            boolean wasJoined = disconnect();
            if (!wasJoined
                || e.kind() == HubException.Kind.REFUSED
                || String.valueOf(e.getMessage()).endsWith("does not answer")) {
              throw e;
            }
            return syncOnce(edits);
          }
        });
  }

  /** Waits a moment, and returns whether the hub has announced news. */
  public boolean awaitNews(Duration span) {
    return locked(() -> joined == null || joined.link().awaitNotification(span));
  }

  /** Whether there is anything to send. It asks only the index. */
  public boolean hasWork() {
    Joined now = joined;
    Settings settings = indexWriter.settings();
    return now == null
        || !now.settings().equals(digestOf(settings))
        || indexWriter.read(
            index ->
                !index.outbox().readyAfter(null, 1).isEmpty()
                    || !awayFolders(index, settings).equals(toldAway));
  }

  @Override
  public void close() {
    if (lock.tryLock()) {
      try {
        disconnect();
      } finally {
        lock.unlock();
      }
    } else {
      Optional.ofNullable(joined).map(Joined::link).ifPresent(Link::abort);
    }
  }

  private boolean locked(BooleanSupplier work) {
    lock.lock();
    try {
      return work.getAsBoolean();
    } catch (HubException e) {
      disconnect();
      noteLastSync();
      report("link", Optional.of(e.describe()));
      throw e;
    } catch (RuntimeException | Error e) {
      // The token may have been replaced in a transaction that did not commit.
      disconnect();
      throw e;
    } finally {
      lock.unlock();
    }
  }

  private boolean syncOnce(Consumer<Journal.Change> edits) {
    Settings settings = indexWriter.settings();
    if (settings.hub().isEmpty()) {
      return disconnect();
    }
    Joined hub = join(settings);
    Batch batch = new Batch(Cause.HUB);
    fetchInbox(hub);
    sendAll(hub, settings, batch, edits);
    for (int page = 0; page < MAX_SWEPT_PAGES && sweep(hub); page++) {
      sendAll(hub, settings, batch, edits);
    }
    int rounds = 1;
    while (rounds < ROUNDS && sendAll(hub, settings, batch, edits)) {
      rounds++;
    }
    if (rounds < ROUNDS) {
      hub.me().rest();
    }
    lastSync = Instant.now().getEpochSecond();
    report("link", Optional.empty());
    if (!listens) {
      noteLastSync();
    }
    return true;
  }

  private Joined join(Settings settings) {
    String digest = digestOf(settings);
    Joined known = joined;
    String indexToken = indexWriter.read(Membership::tokenIn);
    if (known != null && known.settings().equals(digest) && !indexToken.isEmpty()) {
      known
          .link()
          .call(
              dsl -> {
                Schema.version(known.link(), dsl);
                known.me().verify(dsl);
                return known;
              });
      return known;
    }
    disconnect();
    Joined hub =
        new Joined(
            Link.open(settings.hub().orElseThrow(), settings.locations().environment()),
            new Membership(settings),
            digest);
    try {
      Schema.require(hub.link(), settings.hash());
      boolean resend =
          hub.me()
              .join(
                  hub.link(),
                  indexToken,
                  !indexWriter
                      .read(index -> index.meta(SharedContents.SETTINGS))
                      .equals(Optional.of(digest)));
      indexWriter.update(
          transaction -> {
            Index index = transaction.index();
            if (resend) {
              index.outbox().addEverything();
              index.setMeta(SharedContents.SETTINGS, digest);
              index.setMeta(SWEEP, "due");
            }
            hub.me().noteIn(index);
          });
      if (listens) {
        hub.link()
            .call(
                dsl ->
                    dsl.execute(
                        "LISTEN tagd_"
                            + hub.me().id()
                            + "; SELECT pg_try_advisory_lock_shared("
                            + Schema.LOCKS
                            + ", "
                            + hub.me().id()
                            + ")"));
      }
      toldAway =
          hub.link()
              .call(
                  dsl ->
                      Bytes.decode(
                          dsl.fetchSingle(
                                  "SELECT away FROM tagd.machine WHERE id = ?", hub.me().id())
                              .get(0, byte[].class)));
    } catch (RuntimeException e) {
      hub.link().abort();
      throw e;
    }
    joined = hub;
    String configured = settings.hub().orElseThrow().machine();
    report(
        "name",
        Optional.of(
                "another machine has the name "
                    + configured
                    + " in the hub, so this one is "
                    + hub.me().name()
                    + "; set hub.machine, or if the other is no more, run tagd hub forget "
                    + Processes.quote(configured))
            .filter(any -> !hub.me().name().equals(configured)));
    return hub;
  }

  /**
   * The news are in the outbox, durably, before they leave the inbox. They are read only after
   * that, and under their locks.
   */
  private void fetchInbox(Joined hub) {
    byte[] last = new byte[0];
    for (boolean more = true; more; ) {
      byte[] after = last;
      List<byte[]> news =
          hub.link().call(dsl -> new Tables(dsl, hub.me().id()).inboxAfter(after, PAGE));
      if (!news.isEmpty()) {
        nominate(news);
        indexWriter.makeDurable();
        hub.link().call(dsl -> new Tables(dsl, hub.me().id()).acknowledge(news));
        last = news.get(news.size() - 1);
      }
      more = news.size() == PAGE;
    }
  }

  private void nominate(List<byte[]> hashes) {
    indexWriter.update(
        transaction ->
            hashes.stream()
                .filter(hash -> hash.length > 1)
                .forEach(
                    hash -> transaction.index().outbox().nominate(ContentHash.fromBytes(hash))));
  }

  /** Returns whether there was anything in the outbox. */
  private boolean sendAll(
      Joined hub, Settings settings, Batch batch, Consumer<Journal.Change> edits) {
    HubMerge merge = new HubMerge(settings.merging().newestWins());
    ContentHash last = null;
    while (digestOf(indexWriter.settings()).equals(hub.settings())) {
      ContentHash after = last;
      List<LocalContent> page =
          indexWriter.read(
              index ->
                  LocalContent.read(
                      index, settings, hub.me().name(), index.outbox().readyAfter(after, PAGE)));
      String away = indexWriter.read(index -> awayFolders(index, settings));
      if (page.isEmpty() && away.equals(toldAway)) {
        break;
      }
      exchange(hub, merge, page, away, batch, edits);
      last = page.isEmpty() ? last : page.get(page.size() - 1).item().hash();
    }
    return last != null;
  }

  private void exchange(
      Joined hub,
      HubMerge merge,
      List<LocalContent> page,
      String away,
      Batch batch,
      Consumer<Journal.Change> edits) {
    Map<Boolean, List<LocalContent>> byQuiet =
        page.stream().collect(Collectors.partitioningBy(local -> local.isQuiet(merge)));
    List<LocalContent> sent = requireNonNull(byQuiet.get(false));
    indexWriter.update(
        transaction ->
            sent.stream()
                .forEach(
                    local -> {
                      transaction.index().outbox().noteSending(local.item());
                      transaction.index().shared().put(local.item().hash(), local.asSent());
                    }));
    List<Exchange.Result> results =
        sent.isEmpty() && away.equals(toldAway)
            ? List.of()
            : hub.link()
                .transaction(
                    dsl -> {
                      Schema.version(hub.link(), dsl);
                      hub.me().advance(dsl, Bytes.encode(away));
                      return new Exchange(merge, hub.me().generation(), hub.me().tookAllIn())
                          .run(new Tables(dsl, hub.me().id()), sent);
                    });
    toldAway = away;
    removedLately = lastRemoval > WallClock.ago(BRAKE_SPAN) ? removedLately : 0;
    Set<ContentHash> toMerge = new TreeSet<>();
    Set<FilePath> stale = new HashSet<>();
    indexWriter.update(
        batch,
        transaction -> {
          Outbox outbox = transaction.index().outbox();
          for (LocalContent local : requireNonNull(byQuiet.get(true))) {
            if (local.waits()) {
              outbox.postpone(local.item());
            } else {
              outbox.remove(local.item());
            }
          }
          Intake intake = new Intake(transaction, edits);
          long removed = intake.run(results, removedLately);
          lastRemoval = removedLately == 0 && removed > 0 ? WallClock.micros() : lastRemoval;
          removedLately += removed;
          toMerge.addAll(intake.toMerge());
          stale.addAll(intake.stale());
          hub.me().noteIn(transaction.index());
        });
    if (!stale.isEmpty()) {
      scanner.scan(ScanRequest.at(stale));
    }
    new MergePass(indexWriter, edits).runOn(toMerge);
  }

  /**
   * After everything was sent again, the hub may still list contents that this machine has lost
   * meanwhile. That can be told only once all files are hashed. Returns whether it queued any.
   */
  private boolean sweep(Joined hub) {
    if (!indexWriter.read(
        index ->
            index.meta(SWEEP).filter("due"::equals).isPresent()
                && index.entries().unhashedBytes(Long.MAX_VALUE) == 0)) {
      return false;
    }
    List<byte[]> stale =
        hub.link()
            .call(dsl -> new Tables(dsl, hub.me().id()).unconfirmed(hub.me().generation(), PAGE));
    nominate(stale);
    if (stale.size() < PAGE) {
      indexWriter.update(transaction -> transaction.index().setMeta(SWEEP, "done"));
    }
    return !stale.isEmpty();
  }

  private void noteLastSync() {
    if (lastSync > 0) {
      indexWriter.update(
          transaction ->
              transaction.index().setMeta(SharedContents.LAST_SYNC, Long.toString(lastSync)));
    }
  }

  private void report(String subject, Optional<String> message) {
    indexWriter.update(
        transaction ->
            message.ifPresentOrElse(
                text ->
                    transaction.report(new Problem(FilePath.TOP, Problem.Kind.HUB, subject, text)),
                () ->
                    transaction.index().problems().clear(FilePath.TOP, Problem.Kind.HUB, subject)));
  }

  private boolean disconnect() {
    Joined known = joined;
    joined = null;
    if (known != null) {
      known.link().close();
    }
    return known != null;
  }

  /** The outermost shared folders whose drives are away, each ended by a NUL. */
  private static String awayFolders(Index index, Settings settings) {
    Set<FilePath> offline =
        settings.hub().filter(HubOptions::paths).isEmpty()
            ? Set.of()
            : Set.copyOf(index.folders().in(Folder.State.OFFLINE));
    return offline.stream()
        .filter(folder -> !offline.contains(folder.parent()) && settings.roots().shares(folder))
        .sorted()
        .map(folder -> folder.text() + "\0")
        .collect(Collectors.joining());
  }

  /** Changes whenever the settings change what the hub is told, or which hub that is. */
  private static String digestOf(Settings settings) {
    return settings
        .hub()
        .map(
            hub ->
                String.join(
                    "\0",
                    hub.url().toString(),
                    hub.url().tls().toString(),
                    hub.machine(),
                    Boolean.toString(hub.paths()),
                    settings.hash().label(),
                    settings.merging().local().toString(),
                    Boolean.toString(settings.merging().acrossOwners()),
                    settings.roots().all().stream()
                        .filter(root -> !root.share())
                        .map(Root::path)
                        .toList()
                        .toString()))
        .map(text -> HashAlgorithm.SHA256.hash(Bytes.encode(text)).toString())
        .orElse("");
  }
}
