package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.config.Settings;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FileHasher;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.fs.HashAlgorithm;
import dev.tagd.store.FileAttributes;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A folder that is read ahead of the scanner, on other cores. That is mostly just to stat its
 * files, which spares the scanner those that are as the index has them.
 *
 * <p>In a new root it is deep: attributes are read and small files hashed, so that each enters the
 * index once and complete. Nothing can have moved there under tagd's eyes, so no read is wasted.
 */
final class Survey {
  private static final int CHUNK = 128;
  private static final int CHUNKS_AHEAD = 8;
  private static final long SMALL = 1 << 20;

  /**
   * The scanner holds the index while it waits, so on a slow disk the hashing is left for later.
   */
  private static final long HASHING_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final ThreadLocal<Map<HashAlgorithm, FileHasher>> HASHERS =
      ThreadLocal.withInitial(() -> new EnumMap<>(HashAlgorithm.class));
  private static final ExecutorService THREADS =
      Executors.newFixedThreadPool(
          Runtime.getRuntime().availableProcessors(),
          work -> {
            Thread thread = new Thread(work, "survey");
            thread.setDaemon(true);
            return thread;
          });

  private final Workspace workspace;
  private final Settings settings;
  private final FilePath folder;
  private final boolean deep;
  private volatile long start;
  private final CompletableFuture<List<String>> names = new CompletableFuture<>();
  private final Map<Integer, CompletableFuture<Map<String, Finding>>> chunks = new HashMap<>();

  /** What was read of one file. Its attributes and its hash belong to this very stat. */
  record Finding(FileStat stat, @Nullable FileAttributes attributes, @Nullable ContentHash hash) {}

  Survey(Workspace workspace, FilePath folder, boolean deep) {
    this.deep = deep;
    this.workspace = workspace;
    this.settings = workspace.settings();
    this.folder = folder;
    chunks.put(
        0,
        CompletableFuture.supplyAsync(
            () -> {
              start = System.nanoTime();
              try {
                names.complete(Folders.list(folder));
              } catch (IOException | RuntimeException e) {
                // The scanner meets the same failure, and reports it.
                names.complete(List.of());
              }
              return read(0);
            },
            THREADS));
  }

  boolean isDeep() {
    return deep;
  }

  /** The names in the folder; none if it could not be read. */
  List<String> names() {
    return names.join();
  }

  /** What was found at a name; null if the scanner must look for itself. Ask in order. */
  @Nullable Finding at(String name) {
    int chunk =
        names().size() <= CHUNK ? 0 : Math.max(0, Collections.binarySearch(names(), name)) / CHUNK;
    for (int next = Math.max(chunk, 1);
        next <= chunk + CHUNKS_AHEAD && next * CHUNK < names().size();
        next++) {
      chunks.computeIfAbsent(
          next, number -> CompletableFuture.supplyAsync(() -> read(number), THREADS));
    }
    return requireNonNull(chunks.get(chunk)).join().get(name);
  }

  private Map<String, Finding> read(int chunk) {
    Root root = settings.roots().optionsOf(folder);
    Map<String, Finding> findings = new HashMap<>();
    for (String name :
        names().subList(chunk * CHUNK, Math.min(names().size(), (chunk + 1) * CHUNK))) {
      FilePath path = folder.child(name);
      FileStat stat =
          workspace.isClosed() || !settings.roots().admits(root, path, false)
              ? null
              : FileStat.orNull(path, false);
      if (stat != null && stat.isFile()) {
        findings.put(
            name,
            deep
                ? new Finding(
                    stat, FileAttributes.read(path, root.stores().attributes()), hash(path, stat))
                : new Finding(stat, null, null));
      }
    }
    return findings;
  }

  private @Nullable ContentHash hash(FilePath path, FileStat stat) {
    if (stat.links() > 1
        || stat.stamp().size() > SMALL
        || System.nanoTime() - start > HASHING_NANOS) {
      return null;
    }
    try {
      FileHasher.Hashed hashed =
          HASHERS
              .get()
              .computeIfAbsent(settings.hash(), FileHasher::new)
              .hashJustSeen(path, stat.stamp(), bytes -> {});
      return hashed == null ? null : hashed.hash();
    } catch (IOException leftToTheHashing) {
      return null;
    }
  }
}
