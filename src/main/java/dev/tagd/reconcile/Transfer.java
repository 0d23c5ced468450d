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
import dev.tagd.scan.DiskTags;
import dev.tagd.scan.Look;
import dev.tagd.scan.ScanPass;
import dev.tagd.scan.Workspace;
import dev.tagd.store.StoreChanges;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagList;
import dev.tagd.tag.TagRecord;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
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
  private final OutsideStores outside;
  private final Set<FilePath> failed = new HashSet<>();
  private final Map<FilePath, TagRecord> tags = new HashMap<>();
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
    this.outside = new OutsideStores(workspace, this.failures);
  }

  /**
   * Returns the steps that were done. A source that several steps name is removed by one at most.
   */
  public List<Step> run(List<Step> all) {
    List<Step> steps = check(all);
    scan(steps, false);
    readTags(steps);
    List<Step> ahead =
        sound(steps).stream()
            .filter(step -> step.createsTarget() && !indexed.contains(step.to()))
            .toList();
    byFolder(ahead, Step::to).forEach((folder, group) -> addLines(folder, group, Step::to));
    Map<Boolean, List<Step>> byRenaming =
        sound(steps).stream().collect(Collectors.partitioningBy(this::renames));
    List<Step> placed = new ArrayList<>(each(requireNonNull(byRenaming.get(false)), this::create));
    byFolder(requireNonNull(byRenaming.get(true)), Step::from)
        .forEach((folder, group) -> placed.addAll(rename(folder, group)));
    scan(placed, true);
    Map<FilePath, List<Step>> byTarget =
        placed.stream()
            .filter(step -> step.kind() != Step.Kind.SYMLINK && !tagsOf(step).isEmpty())
            .collect(Collectors.groupingBy(Step::to));
    new TagEditor(workspace, Cause.TRANSFER, failures)
        .edit(
            byTarget.keySet(),
            (path, own, derive) -> {
              TagRecord merged = own;
              for (Step step : requireNonNull(byTarget.get(path))) {
                merged = withTagsOf(step, merged);
              }
              return merged;
            });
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
    roots.requireWritable(step.to());
    if (step.removesSource()) {
      roots.requireWritable(step.from());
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

  private void readTags(List<Step> steps) {
    for (List<Step> group : byFolder(steps, Step::from).values()) {
      // Tags that cannot be read must not be left behind, so such a step is not taken.
      Set<String> warnings = new LinkedHashSet<>();
      DiskTags disk = new DiskTags(workspace.settings(), warnings::add);
      for (Step step : group) {
        Entry entry =
            indexed.contains(step.from())
                ? workspace.read(index -> index.entries().at(step.from()))
                : null;
        tags.put(step.from(), entry != null ? entry.own() : disk.own(step.from()));
      }
      warnings.forEach(warning -> group.forEach(step -> failures.accept(step.from(), warning)));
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
    dropLines(folder, early);
    List<Step> done =
        each(
            sound(steps),
            step -> {
              if (!FileMoves.rename(step.from(), step.to(), step.replace())) {
                FileMoves.copy(step.from(), step.to(), step.replace());
              }
            });
    addLines(
        folder, early.stream().filter(step -> failed.contains(step.from())).toList(), Step::from);
    return done;
  }

  /** Removes the sources that are still there, and the lines that they leave. */
  private void finish(List<Step> placed) {
    List<Step> leaving = sound(placed).stream().filter(Step::removesSource).toList();
    byFolder(leaving, Step::from)
        .forEach(
            (folder, group) -> {
              dropLines(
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

  private void addLines(FilePath folder, List<Step> steps, Function<Step, FilePath> side) {
    List<Step> tagged = steps.stream().filter(step -> !tagsOf(step).isEmpty()).toList();
    if (!tagged.isEmpty()) {
      outside.editLines(
          folder,
          tagged.stream().map(side).toList(),
          sidecar -> {
            Map<String, TagRecord> lines = new HashMap<>();
            for (Step step : tagged) {
              lines.put(
                  side.apply(step).name(),
                  withTagsOf(step, sidecar.lineToEdit(side.apply(step).name(), false)));
            }
            return lines;
          });
    }
  }

  private void dropLines(FilePath folder, List<Step> steps) {
    List<FilePath> paths =
        steps.stream().filter(step -> !tagsOf(step).isEmpty()).map(Step::from).toList();
    if (!paths.isEmpty()) {
      outside.editLines(
          folder,
          paths,
          sidecar ->
              paths.stream().collect(Collectors.toMap(FilePath::name, path -> TagRecord.EMPTY)));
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

  private TagRecord tagsOf(Step step) {
    TagRecord own = tags.getOrDefault(step.from(), TagRecord.EMPTY);
    return step.kind() == Step.Kind.MOVE
        ? own
        : own.withTags(own.tags().filter(tag -> !tag.key().isPerFileState()));
  }

  /** Adds the source's tags. Where two values differ and the source is to go, both are kept. */
  private TagRecord withTagsOf(Step step, TagRecord held) {
    StoreChanges.Result result =
        StoreChanges.apply(
            held, List.of(StoreChanges.Reading.first(tagsOf(step), StoreChanges.Trust.ADDITIONS)));
    Stream<Tag> lost =
        result.overruled().stream()
            .filter(tag -> step.removesSource() && !tag.key().isPerFileState());
    return result
        .own()
        .withTags(TagList.gather(Stream.concat(result.own().tags().stream(), lost).toList()));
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
