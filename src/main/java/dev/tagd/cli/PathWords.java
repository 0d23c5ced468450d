package dev.tagd.cli;

import dev.tagd.config.ConfigException;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Folders;
import java.util.List;

/**
 * Tells where the paths end and the tags begin in {@code PATH... TAG...}. The first word is a path
 * and the last a tag. In between, a word such as {@code holiday} may be either if there is a folder
 * of that name.
 */
final class PathWords {
  private final Session session;
  private final List<String> words;
  private final int verbatim;

  /**
   * {@code verbatim} is the position of the first word after {@code --}, or else the number of
   * words.
   */
  PathWords(Session session, List<String> words, int verbatim) {
    this.session = session;
    this.words = words;
    this.verbatim = verbatim;
  }

  /** How many of the words are paths. */
  int count() {
    // A -- before all words only keeps them from being options.
    boolean marked = verbatim > 0 && verbatim < words.size();
    int end = marked ? verbatim : words.size();
    int count = 1;
    for (int at = 1; at < end; at++) {
      count = isSurelyPath(words.get(at)) && (verbatim > 0 || at < end - 1) ? at + 1 : count;
    }
    for (String word : words.subList(1, count)) {
      if (!exists(word)) {
        throw new ConfigException(
            word
                + " stands among the paths, but there is no such file; put the tags after all paths");
      }
    }
    while (count < end && exists(words.get(count)) && (marked || isFromGlob(count))) {
      count++;
    }
    if (count < end && verbatim > 0) {
      refuseMissingFile(words.get(count), words.get(count - 1));
    }
    return count;
  }

  /**
   * A shell puts the matches of a glob in order, and after a folder they may go on with folders.
   */
  private boolean isFromGlob(int at) {
    String word = words.get(at);
    String before = words.get(at - 1);
    boolean afterFile = hasExtension(before) && FileStat.isFileAt(resolve(before));
    boolean last = at == words.size() - 1;
    boolean inOrder =
        before.contains("/") == word.contains("/")
            && (before.compareTo(word) < 0 || before.compareToIgnoreCase(word) < 0);
    if (inOrder && !last && afterFile && at > 1) {
      throw new ConfigException(
          word + " may be a path or a tag; put -- between the paths and the tags");
    }
    boolean path = inOrder && !last && !afterFile && !before.equals("-");
    if (!path && !before.equals("-") && (!last || !afterFile)) {
      session.console().warn(word + " is taken as a tag; for the file or folder, write ./" + word);
    }
    return path;
  }

  /** A mistyped name, or a glob that matched nothing, must not become a tag. */
  private static void refuseMissingFile(String word, String before) {
    boolean alike =
        hasExtension(before) && word.endsWith(before.substring(before.lastIndexOf('.')));
    if (!word.startsWith("-")
        && !word.contains("=")
        && (alike || word.matches("(?s).*\\*\\.\\w+|\\.\\.?/.*"))) {
      throw new ConfigException(
          "there is no file " + word + "; for a tag of that name, put -- before it");
    }
  }

  private boolean isSurelyPath(String word) {
    return exists(word)
        && (Arguments.isWrittenAsPath(word)
            || (word.matches("(?s).*[./].*") && FileStat.isFileAt(resolve(word))));
  }

  private boolean exists(String word) {
    return !word.isEmpty()
        && !word.startsWith("-")
        && FileStat.orNull(resolve(word), false) != null;
  }

  private FilePath resolve(String word) {
    return Folders.resolve(session.request().cwd(), word);
  }

  private static boolean hasExtension(String path) {
    return path.matches("(?s).*[^/]\\.[^./]+");
  }
}
