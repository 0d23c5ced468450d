package dev.tagd.scan;

import static java.util.Objects.requireNonNull;

import dev.tagd.config.Root;
import dev.tagd.config.Roots;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.Xattrs;
import dev.tagd.index.Folder;
import dev.tagd.index.Problem;
import dev.tagd.store.SidecarFile;
import dev.tagd.tag.SyntaxException;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides whether a folder can be scanned, and how much of it has to be. */
final class FolderVisit {
  private static final int MAX_DEPTH = 256;

  private final Update update;
  private final ScanPass pass;
  private final ScanPass.Visit visit;
  private final FilePath path;
  private final Roots roots;

  FolderVisit(Update update, ScanPass pass, ScanPass.Visit visit) {
    this.update = update;
    this.pass = pass;
    this.visit = visit;
    this.path = visit.look().folder();
    this.roots = update.settings().roots();
  }

  void run() {
    if (!visit.announced() && !roots.covers(path)) {
      return;
    }
    Root root = roots.optionsOf(path);
    boolean isRoot = root.path().equals(path);
    Folder known = update.index().folders().at(path);
    try {
      if (path.below(root.path()).chars().filter(c -> c == '/').count() >= MAX_DEPTH) {
        throw new IOException("it is more than " + MAX_DEPTH + " folders below its root");
      }
      FileStat stat = isRoot ? FileStat.of(path, true) : roots.stat(root, path);
      if (isRoot && Mounts.isAway(known, path, stat)) {
        Mounts.setOffline(update, path);
      } else if (stat != null
          && stat.isFolder()
          && (isRoot || visit.announced() || isAsIndexed(known, stat))) {
        scan(root, known, stat);
      } else if (!visit.announced()) {
        // What became of a folder is for the scan of its parent to find out, under any name.
        pass.push(
            new ScanPass.Visit(
                stat == null
                    ? new Look(path.parent(), null, false)
                    : new Look(path.parent(), Set.of(path.name()), true)));
      }
    } catch (IOException e) {
      update.report(path, Problem.Kind.READ, Reasons.cannot("read", path, e));
    }
  }

  private void scan(Root root, @Nullable Folder known, FileStat stat) throws IOException {
    Folder.Identity identity = Mounts.identity(path, stat);
    boolean other = known != null && !known.identity().isSameFolder(identity);
    boolean arrived =
        known == null
            || other
            || known.state() != Folder.State.PRESENT
            || update.index().problems().has(path, Problem.Kind.READ);
    Folder before = known != null ? known : update.index().folders().create(path, identity);
    FolderSidecar sidecar = new FolderSidecar(update, root, before, other);
    Look look = visit.look();
    boolean thorough = visit.thorough() || before.reread();
    // Where names match in any letter case, only a listing tells which one a file has.
    boolean whole =
        look.names() == null
            || arrived
            || thorough
            || sidecar.hasChanged()
            || Xattrs.MAC
            || look.names().stream()
                .anyMatch(name -> SidecarFile.isConflictCopy(name, roots.sidecarName()));
    boolean inNewRoot = known == null && (visit.inNewRoot() || root.path().equals(path));
    Survey survey = look.names() == null ? pass.survey(path, inNewRoot) : null;
    List<String> names =
        survey != null && !survey.names().isEmpty()
            ? survey.names()
            : whole ? Folders.list(path) : List.copyOf(requireNonNull(look.names()));
    update.index().problems().clear(path, Problem.Kind.READ);
    if (before.state() == Folder.State.OFFLINE || (known == null && root.path().equals(path))) {
      Mounts.setOnline(update, path);
    }
    Folder folder =
        before.with(Folder.State.PRESENT).with(identity).with(readRules(before.rules()));
    if (root.path().equals(path) && (look.names() == null || look.names().isEmpty() || arrived)) {
      folder =
          folder.withAbove(new DiskTags(update.settings(), warning -> {}).in(path).inherited());
    }
    update.index().folders().save(before, folder);
    boolean rulesChanged = !folder.rules().text().equals(before.rules().text());
    if (rulesChanged || !folder.above().equals(before.above())) {
      update.deriver().invalidate(path, rulesChanged);
    }
    FolderScan scan =
        new FolderScan(
            new Site(update, pass, root, folder, sidecar, known == null, survey), thorough);
    scan.run(names, whole, look);
    for (FilePath child : scan.subfolders((look.recursive() && look.names() == null) || arrived)) {
      pass.push(
          new ScanPass.Visit(
              Look.tree(child),
              true,
              visit.thorough() || scan.cameFromOtherRoot(child),
              inNewRoot));
    }
    Folder.SidecarState state = whole ? sidecar.finish(names) : folder.sidecar();
    update.index().folders().save(folder, folder.with(state).withReread(sidecar.wasUnreadable()));
  }

  private static boolean isAsIndexed(@Nullable Folder known, FileStat stat) {
    return known != null && known.state() == Folder.State.PRESENT && Mounts.isSame(known, stat);
  }

  /** A .tagrc that is broken is reported, and its last sound text stays in force. */
  private Folder.LocalRules readRules(Folder.LocalRules before) {
    FilePath file = path.child(Roots.RULES_NAME);
    String stamp = SidecarFile.token(FileStat.orNull(file, false));
    if (stamp.equals(before.stamp())) {
      return before;
    }
    try {
      String text = stamp.isEmpty() ? "" : DiskTags.readRules(file);
      update.index().problems().clear(file, Problem.Kind.RULES);
      return new Folder.LocalRules(stamp, text);
    } catch (IOException e) {
      update.report(file, Problem.Kind.RULES, Reasons.cannot("read", file, e));
    } catch (SyntaxException e) {
      update.report(file, Problem.Kind.RULES, e.describe(file.text()));
    }
    return new Folder.LocalRules(stamp, before.text());
  }
}
