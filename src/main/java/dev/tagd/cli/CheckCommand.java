package dev.tagd.cli;

import dev.tagd.config.Root;
import dev.tagd.config.Roots;
import dev.tagd.config.Settings;
import dev.tagd.derive.DiskTags;
import dev.tagd.derive.FolderContext;
import dev.tagd.fs.Disks;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.Xattrs;
import dev.tagd.rules.RuleSet;
import dev.tagd.tag.Json;
import dev.tagd.tag.TagList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import picocli.CommandLine.Command;

@Command(
    description = "Validate the config, rc file and ontology, and test each root.",
    footer = {"", "Example: tagd check --config tagd.toml"})
final class CheckCommand implements Subcommand {
  private static final Path WATCH_LIMIT = Path.of("/proc/sys/fs/inotify/max_user_watches");

  @Override
  public void run(Session session) {
    Settings settings = session.settings();
    for (FilePath source : settings.sources()) {
      if (Files.exists(source.toPath())) {
        pass(session, source, "is sound");
      }
    }
    long watched = 0;
    for (Root root : settings.roots().all()) {
      try {
        long folders = walk(session, root);
        watched += root.watch() ? folders : 0;
        pass(
            session,
            root.path(),
            "is readable, " + ScanCommand.count(folders, "folder") + ", " + stores(session, root));
      } catch (IOException e) {
        session.fail(Reasons.cannot("read", root.path(), e));
      }
    }
    try {
      long limit =
          Files.exists(WATCH_LIMIT)
              ? Long.parseLong(Files.readAllLines(WATCH_LIMIT).get(0).strip())
              : Long.MAX_VALUE;
      if (watched > limit) {
        session.fail(
            "the roots need "
                + watched
                + " watches and the limit is "
                + limit
                + "; raise it with sysctl fs.inotify.max_user_watches="
                + 2 * watched);
      }
    } catch (IOException e) {
      session.console().warn(Reasons.cannot("read", FilePath.of(WATCH_LIMIT), e));
    }
    if (settings.roots().all().isEmpty()) {
      session.console().warn("the settings are sound, but there are no roots yet");
    }
  }

  /** Counts the folders, and checks each .tagrc. */
  private static long walk(Session session, Root root) throws IOException {
    Roots roots = session.settings().roots();
    DiskTags disk =
        new DiskTags(
            session.settings(),
            message -> {
              session.fail(message);
              session.raiseExitCode(Cli.BAD_INPUT);
            });
    long count = 0;
    Folders.list(root.path());
    for (Deque<FilePath> open = new ArrayDeque<>(List.of(root.path())); !open.isEmpty(); count++) {
      FilePath folder = open.pop();
      disk.withLocalRules(new FolderContext(TagList.EMPTY, RuleSet.EMPTY, folder), folder);
      try {
        for (String name : Folders.list(folder)) {
          FileStat stat = roots.stat(root, folder.child(name));
          if (stat != null
              && stat.isFolder()
              && roots.admits(root, folder.child(name), true)
              && !roots.isRoot(folder.child(name))) {
            open.push(folder.child(name));
          }
        }
      } catch (IOException e) {
        session.fail(Reasons.cannot("read", folder, e));
      }
    }
    return count;
  }

  private static String stores(Session session, Root root) throws IOException {
    if (!root.readOnly() && !Disks.current().isWritable(root.path())) {
      session.fail(root.path() + " cannot be written; set read_only = true for it");
    }
    try {
      // Asking for an attribute tells whether there can be any, and writes nothing.
      Xattrs.get(root.path(), "user.xdg.tags");
      return "has extended attributes";
    } catch (Xattrs.UnsupportedException e) {
      root.stores().attributes().formats().stream()
          .filter(store -> !root.stores().attributes().optional().contains(store.id()))
          .forEach(
              store ->
                  session.fail(
                      root.path()
                          + " has no extended attributes, which the store "
                          + store.id()
                          + " needs"));
      return "has no extended attributes";
    }
  }

  private static void pass(Session session, FilePath path, String finding) {
    session
        .console()
        .line(
            session.json()
                ? Json.write(Json.object("path", path.text(), "finding", finding))
                : session.console().path(path) + " " + finding);
  }
}
