package dev.tagd.fs;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Reads folders and resolves symlinks. */
public final class Folders {
  private static final int MAX_LINKS = 40;

  private Folders() {}

  /** The names in a folder, sorted. */
  public static List<String> list(FilePath folder) throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> children = Files.newDirectoryStream(folder.toPath())) {
      for (Path child : children) {
        String name = child.getFileName().toString();
        names.add(FilePath.isExact(name) ? name : FilePath.of(child).name());
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException(Reasons.of(e), e);
    }
    Collections.sort(names);
    return names;
  }

  /**
   * Follows a path from a folder. As for the system, {@code link/..} is above the link's target.
   */
  public static FilePath resolve(FilePath folder, String typed) {
    FilePath path = typed.startsWith("/") ? FilePath.TOP : folder;
    for (String name : typed.split("/", -1)) {
      FileStat stat = name.equals("..") ? FileStat.orNull(path, false) : null;
      path = (stat != null && stat.isLink() ? real(path) : path).resolve(name);
    }
    return path;
  }

  /** The path with every symlink resolved, even if it, or a link's target, does not exist. */
  public static FilePath real(FilePath path) {
    return real(path, MAX_LINKS);
  }

  private static FilePath real(FilePath path, int linksLeft) {
    try {
      return FilePath.of(path.toPath().toRealPath());
    } catch (IOException absent) {
      if (path.isTop() || linksLeft == 0) {
        return path;
      }
    }
    FilePath folder = real(path.parent(), linksLeft);
    FilePath resolved = folder.child(path.name());
    try {
      Path target = folder.toPath().resolve(Files.readSymbolicLink(resolved.toPath()));
      return real(FilePath.of(target.normalize()), linksLeft - 1);
    } catch (IOException notALink) {
      return resolved;
    }
  }
}
