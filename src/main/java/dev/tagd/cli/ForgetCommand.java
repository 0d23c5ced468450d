package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.config.RememberedRoots;
import dev.tagd.engine.IndexWriter;
import dev.tagd.fs.FilePath;
import dev.tagd.write.Housekeeping;
import dev.tagd.write.StoreWriter;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Drop a root from the index. Its files keep their tags.",
    footer = {"", "Example: tagd forget /media/old-drive"})
final class ForgetCommand implements Subcommand {
  @Parameters(paramLabel = "DIR", description = "A folder that was given to run or scan.")
  String folder;

  @Option(
      names = {"-f", "--force"},
      description = "Forget it even if some tags could not be written to their files.")
  boolean force;

  @Override
  public void run(Session session) {
    IndexWriter indexWriter = session.indexWriter();
    FilePath path = session.path(folder);
    RememberedRoots remembered = new RememberedRoots(session.locations().state());
    if (session.settings().configured().contains(path)) {
      throw new ConfigException(
          path
              + " is a root in "
              + session.settings().locations().config()
              + "; remove it there first");
    }
    if (!remembered.read().contains(path)
        && (session.settings().roots().of(path) != null
            || indexWriter.read(index -> index.folders().at(path) == null))) {
      throw new ConfigException(path + " is not a root; tagd status lists them");
    }
    Set<FilePath> folders = Set.copyOf(indexWriter.read(index -> index.folders().under(path)));
    new StoreWriter(session.scanner()).in(folders).restoring(any -> true).flush();
    if (!force
        && indexWriter.read(
            index ->
                folders.stream()
                    .map(index.folders()::at)
                    .anyMatch(known -> known != null && !index.pending().in(known).isEmpty()))) {
      session.fail(
          "some tags in "
              + path
              + " are only in the index, as tagd status shows; --force forgets them too");
      return;
    }
    indexWriter.lock().hold(() -> remembered.remove(path));
    session.reload();
    Housekeeping.forget(indexWriter, path);
  }
}
