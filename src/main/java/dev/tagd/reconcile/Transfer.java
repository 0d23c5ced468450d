package dev.tagd.reconcile;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Roots;
import dev.tagd.fs.FileMoves;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Reasons;
import dev.tagd.index.Entry;
import dev.tagd.index.Folder;
import dev.tagd.scan.Batch;
import dev.tagd.scan.Cause;
import dev.tagd.scan.Look;
import dev.tagd.scan.ScanPass;
import dev.tagd.scan.Workspace;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Carries out steps of which none waits for another, so that a file's tags are at its new place
 * before they leave the old. If it is killed at any point, the same steps finish the job.
 */
public final class Transfer {
  private final Workspace workspace;
  private final Roots roots;
  private final BiConsumer<FilePath, String> failures;
  private final CarriedTags carried;
  private final Set<FilePath> failed = new HashSet<>();

  private final Set<FilePath> indexed = new HashSet<>();
  private final Set<FilePath> folders = new HashSet<>();

  public Transfer(Workspace workspace, BiConsumer<FilePath, String> failures) {
    this.workspace = workspace;
    this.roots = workspace.settings().roots();
    this.failures =
        (path, message) -> {
          failed.add(path);
          failures.accept(path, message);
        };
    this.carried = new CarriedTags(workspace, this.failures);
  }

  /**
   * Returns the steps that were done. A source that several steps name is removed by one at most.
   */
  public List<Step> run(List<Step> all) {
    List<Step> steps = check(all);
    scan(steps, false);
    byFolder(steps, Step::from).values().forEach(group -> carried.read(group, indexed::contains));
    List<Step> ahead =
        sound(steps).stream()
            .filter(step -> step.createsTarget() && !indexed.contains(step.to()))
            .toList();
    byFolder(ahead, Step::to).forEach((folder, group) -> carried.addLines(folder, group, Step::to));
    Map<Boolean, List<Step>> byRenaming =
        sound(steps).stream().collect(Collectors.partitioningBy(this::renames));
    List<Step> placed = new ArrayList<>(each(requireNonNull(byRenaming.get(false)), this::create));
    byFolder(requireNonNull(byRenaming.get(true)), Step::from)
        .forEach((folder, group) -> placed.addAll(rename(folder, group)));
    scan(placed, true);
    carried.deliver(placed);
    finish(placed);
    return sound(placed);
  }

  /** The steps that could be taken as things are. The others are reported. */
  public List<Step> check(List<Step> steps) {
    return each(steps, this::prepare);
  }

  private interface Work {
    void on(Step step) throws IOException;
  }

  /** Returns the steps for which the work succeeded. */
  private List<Step> each(List<Step> steps, Work work) {
    List<Step> done = new ArrayList<>();
    for (Step step : steps) {
      try {
        work.on(step);
        done.add(step);
      } catch (IOException e) {
        failed.add(step.from());
        failures.accept(
            step.to(),
            Reasons.cannot(step.kind().label() + " " + step.from() + " to", step.to(), e));
      }
    }
    return done;
  }

  private void prepare(Step step) throws IOException {
    FileStat source = FileStat.of(step.from());
    FileStat target = FileStat.of(step.to());
    if (source == null || FileStat.of(step.to().parent(), true) == null) {
      throw new NoSuchFileException(step.from().text());
    }
    if (step.from().contains(step.to())) {
      throw new IOException(
          step.from().equals(step.to()) ? "they are the same" : "a folder cannot go inside itself");
    }
    if (target != null
        && step.createsTarget()
        && (!step.replace() || target.isFolder() || source.isFolder())) {
      throw new IOException(
          target.isFolder() || source.isFolder()
              ? "it exists already"
              : "it exists already; -f replaces it");
    }
    roots.guard().requireWritable(step.to());
    if (step.removesSource()) {
      roots.guard().requireWritable(step.from());
    }
    for (FilePath path : List.of(step.from(), step.to())) {
      if (!source.isLink()
          && roots.indexes(path, source.isFolder())
          && !(step.kind() == Step.Kind.SYMLINK && path.equals(step.to()))) {
        indexed.add(path);
      }
    }
    if (source.isFolder()) {
      folders.add(step.from());
    }
  }

  /** A file from outside the index must stay where it is until the index has its tags. */
  private boolean renames(Step step) {
    FileStat from = FileStat.orNull(step.from(), false);
    FileStat to = FileStat.orNull(step.to().parent(), true);
    return step.kind() == Step.Kind.MOVE
        && from != null
        && to != null
        && from.device() == to.device()
        && (folders.contains(step.from())
            || indexed.contains(step.from())
            || !indexed.contains(step.to()));
  }

  private void create(Step step) throws IOException {
    switch (step.kind()) {
      case COPY -> FileMoves.copy(step.from(), step.to(), step.replace());
      case LINK -> FileMoves.link(step.from(), step.to(), step.replace());
      case SYMLINK -> FileMoves.symlink(step.from(), step.to(), step.replace());
      case MOVE -> {
        try {
          FileMoves.link(step.from(), step.to(), step.replace());
        } catch (IOException noLinks) {
          FileMoves.copy(step.from(), step.to(), step.replace());
        }
      }
      default -> requireSameContent(step);
    }
  }

  private List<Step> rename(FilePath folder, List<Step> steps) {
    List<Step> early =
        steps.stream()
            .filter(step -> !indexed.contains(step.from()) && !indexed.contains(step.to()))
            .toList();
    carried.dropLines(folder, early);
    List<Step> done =
        each(
            sound(steps),
            step -> {
              if (!FileMoves.rename(step.from(), step.to(), step.replace())) {
                FileMoves.copy(step.from(), step.to(), step.replace());
              }
            });
    carried.addLines(
        folder, early.stream().filter(step -> failed.contains(step.from())).toList(), Step::from);
    return done;
  }

  /** Removes the sources that are still there, and the lines that they leave. */
  private void finish(List<Step> placed) {
    List<Step> leaving = sound(placed).stream().filter(Step::removesSource).toList();
    byFolder(leaving, Step::from)
        .forEach(
            (folder, group) -> {
              carried.dropLines(
                  folder, group.stream().filter(step -> !indexed.contains(step.from())).toList());
              each(
                  sound(group),
                  step -> {
                    if (FileStat.of(step.from()) != null && !folders.contains(step.from())) {
                      requireSameContent(step);
                    }
                    FileMoves.delete(step.from());
                  });
            });
    scan(leaving, true);
    workspace.forEach(
        new Batch(Cause.TRANSFER),
        leaving,
        (update, step) -> {
          Folder folder = update.index().folders().at(step.from().parent());
          (folder == null
                  ? List.<Entry>of()
                  : update.index().entries().holding(folder.place(step.from().name())))
              .stream()
                  .filter(entry -> !entry.isPresent())
                  .forEach(entry -> Housekeeping.release(update, entry));
        });
    new StoreWriter(workspace)
        .in(
            placed.stream()
                .flatMap(step -> Stream.of(step.from().parent(), step.to().parent()))
                .collect(Collectors.toSet()))
        .flush();
  }

  private static void requireSameContent(Step step) throws IOException {
    FileStat from = FileStat.of(step.from());
    FileStat to = FileStat.of(step.to());
    boolean same =
        from != null
            && to != null
            && ((from.device() == to.device() && from.stamp().inode() == to.stamp().inode())
                || (from.isLink() && to.isLink())
                || (from.isFile() && to.isFile() && FileMoves.sameContent(step.from(), step.to())));
    if (!same && step.removesSource()) {
      throw new IOException("their contents differ, so both are kept");
    }
  }

  private void scan(List<Step> steps, boolean justRenamed) {
    List<FilePath> paths =
        steps.stream()
            .flatMap(step -> Stream.of(step.from(), step.to()))
            .filter(indexed::contains)
            .toList();
    if (!paths.isEmpty()) {
      new ScanPass(workspace).afterRenaming(justRenamed).run(Look.at(paths));
    }
  }

  private List<Step> sound(List<Step> steps) {
    return steps.stream()
        .filter(step -> !failed.contains(step.from()) && !failed.contains(step.to()))
        .toList();
  }

  private static Map<FilePath, List<Step>> byFolder(
      List<Step> steps, Function<Step, FilePath> side) {
    return steps.stream()
        .collect(
            Collectors.groupingBy(
                step -> side.apply(step).parent(), TreeMap::new, Collectors.toList()));
  }
}
