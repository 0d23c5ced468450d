package dev.tagd.cli;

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
    session.app().upkeep().forget(session.path(folder), force);
  }
}
