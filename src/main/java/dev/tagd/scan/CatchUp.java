package dev.tagd.scan;

import dev.tagd.config.Root;
import dev.tagd.config.Roots;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Problem;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

/** A whole scan as a command asks for it: the pass, the hashing, and files that were changing. */
public final class CatchUp {
  private static final int ROUNDS = 3;

  private CatchUp() {}

  /**
   * What a scan did.
   *
   * @param unsettled the files that kept changing while they were read
   */
  public record Result(long files, Set<FilePath> unsettled) {}

  /** Looks at every root, and lets go of what is in the index but in no root any more. */
  public static List<Look> everything(Workspace workspace) {
    Roots roots = workspace.settings().roots();
    workspace.update(
        new Batch(Cause.STORE),
        update -> {
          FilePath last = null;
          for (FilePath path : update.index().folders().inhabited()) {
            if (roots.of(path) == null && (last == null || !last.contains(path))) {
              Departures.leaveFolder(update, path);
              last = path;
            }
          }
          update.index().problems().all().stream()
              .filter(
                  problem ->
                      problem.kind() == Problem.Kind.OFFLINE && roots.of(problem.path()) == null)
              .forEach(problem -> update.index().problems().clear(problem.path(), problem.kind()));
        });
    return roots.all().stream().map(root -> Look.tree(root.path())).toList();
  }

  /** Looks at what is indexed of some folders, and at the roots inside them. */
  public static List<Look> under(Roots roots, List<FilePath> folders) {
    Stream<FilePath> inside =
        roots.all().stream()
            .map(Root::path)
            .filter(root -> folders.stream().anyMatch(folder -> folder.contains(root)));
    Stream<FilePath> outermost =
        folders.stream()
            .filter(
                folder ->
                    roots.covers(folder)
                        && folders.stream()
                            .noneMatch(
                                other ->
                                    !other.equals(folder)
                                        && other.contains(folder)
                                        && roots.covers(other)));
    return Stream.concat(outermost, inside).distinct().map(Look::tree).toList();
  }

  /**
   * Runs a pass, and waits for its hashes.
   *
   * @param progress told how many bytes are left to hash
   */
  public static Result run(Workspace workspace, LongSupplier pass, LongConsumer progress) {
    Hashing hashing = workspace.hashing();

    AtomicLong files = new AtomicLong();
    hashing.start();
    Set<FilePath> unsettled =
        hashing.unsettledDuring(
            () -> {
              files.set(pass.getAsLong());
              hashing.drain(progress);
            });
    for (int round = 1; round < ROUNDS && !unsettled.isEmpty(); round++) {
      List<Look> again = Look.at(unsettled);
      unsettled =
          hashing.unsettledDuring(
              () -> {
                new ScanPass(workspace).run(again);
                hashing.drain(progress);
              });
    }
    return new Result(files.get(), unsettled);
  }
}
