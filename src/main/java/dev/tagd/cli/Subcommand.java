package dev.tagd.cli;

import java.io.IOException;

/** A command. It reports the paths that fail through the session, and throws if it cannot go on. */
interface Subcommand {
  void run(Session session) throws IOException;
}
