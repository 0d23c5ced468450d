package dev.tagd.config;

import dev.tagd.fs.FilePath;
import dev.tagd.fs.Reasons;
import dev.tagd.tag.SyntaxException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where the config and the state are.
 *
 * @param named whether a person named the config, so that it must exist
 * @param environment for expanding paths
 */
public record Locations(
    FilePath config, boolean named, FilePath state, Map<String, String> environment) {

  /** Applies the flags, then the environment, then the XDG defaults. */
  public static Locations of(
      @Nullable String configFlag,
      @Nullable String stateFlag,
      FilePath cwd,
      Map<String, String> environment) {
    String config = configFlag != null ? configFlag : environment.getOrDefault("TAGD_CONFIG", "");
    String state = stateFlag != null ? stateFlag : environment.getOrDefault("TAGD_STATE", "");
    return new Locations(
        config.isEmpty() ? configHome(environment).resolve("tagd/tagd.toml") : cwd.resolve(config),
        !config.isEmpty(),
        state.isEmpty()
            ? xdg(environment, "XDG_STATE_HOME", ".local/state").child("tagd")
            : cwd.resolve(state),
        environment);
  }

  public static FilePath home(Map<String, String> environment) {
    String home = environment.getOrDefault("HOME", "");
    return FilePath.TOP.resolve(home.isEmpty() ? System.getProperty("user.home", "/") : home);
  }

  public static FilePath configHome(Map<String, String> environment) {
    return xdg(environment, "XDG_CONFIG_HOME", ".config");
  }

  public static FilePath dataHome(Map<String, String> environment) {
    return xdg(environment, "XDG_DATA_HOME", ".local/share");
  }

  /** Creates the state folder, for its owner alone. */
  public void createState() {
    try {
      Files.createDirectories(state.toPath());
      if (!Files.getPosixFilePermissions(state.toPath())
          .equals(PosixFilePermissions.fromString("rwx------"))) {
        Files.setPosixFilePermissions(state.toPath(), PosixFilePermissions.fromString("rwx------"));
      }
    } catch (IOException e) {
      throw new ConfigException(
          Reasons.cannot("use the state folder", state, e) + "; name another with --state");
    }
  }

  /** A path from the config: {@code ~} and variables are expanded, and it starts at the config. */
  FilePath expand(String written) {
    // Not a constant, so that a thin client loads no regexp classes.
    String text =
        Pattern.compile("\\$(?:\\{(\\w+)}|([A-Za-z_]\\w*|\\$))")
            .matcher(written)
            .replaceAll(
                variable -> {
                  String name = variable.group(1) != null ? variable.group(1) : variable.group(2);
                  String value = name.equals("$") ? name : environment.getOrDefault(name, "");
                  if (value.isEmpty()) {
                    throw new SyntaxException("the variable $" + name + " is not set", 1);
                  }
                  return Matcher.quoteReplacement(value);
                });
    if (text.isEmpty() || text.indexOf(0) >= 0) {
      throw new SyntaxException("expected a path", 1);
    }
    boolean fromHome = written.equals("~") || written.startsWith("~/");
    return fromHome
        ? home(environment).resolve("." + text.substring(1))
        : config.parent().resolve(text);
  }

  private static FilePath xdg(Map<String, String> environment, String variable, String otherwise) {
    String folder = environment.getOrDefault(variable, "");
    return home(environment).resolve(folder.startsWith("/") ? folder : otherwise);
  }
}
