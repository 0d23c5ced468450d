package dev.tagd.hub;

import dev.tagd.config.HubOptions;
import dev.tagd.config.HubUrl;
import dev.tagd.config.Locations;
import dev.tagd.fs.FilePath;
import dev.tagd.fs.FileStat;
import dev.tagd.fs.Processes;
import dev.tagd.fs.Reasons;
import dev.tagd.fs.TextFile;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the hub's password: in the URL, the config's file, {@code $PGPASSWORD} or {@code
 * ~/.pgpass}.
 */
final class Passwords {
  private static final Pattern FIELD = Pattern.compile("\\G((?:[^:\\\\]|\\\\.)*+)(?::|$)");

  private Passwords() {}

  static Optional<String> find(HubOptions options, Map<String, String> environment) {
    return options
        .url()
        .password()
        .or(() -> options.passwordFile().map(file -> read(file).lines().findFirst().orElse("")))
        .or(
            () ->
                Optional.ofNullable(environment.get("PGPASSWORD"))
                    .filter(password -> !password.isEmpty()))
        .or(
            () ->
                Optional.of(
                        Locations.home(environment)
                            .resolve(environment.getOrDefault("PGPASSFILE", ".pgpass")))
                    .filter(FileStat::isFileAt)
                    .flatMap(file -> inPgpass(read(file), options.url())));
  }

  /** Each line is {@code host:port:database:user:password}, where a star matches anything. */
  private static Optional<String> inPgpass(String text, HubUrl url) {
    List<String> wanted =
        List.of(
            url.isSocket() ? "localhost" : url.host(),
            Integer.toString(url.port()),
            url.database(),
            url.user());
    return text.lines()
        .map(
            line ->
                FIELD
                    .matcher(line)
                    .results()
                    .map(field -> field.group(1).replaceAll("\\\\(.)", "$1"))
                    .toList())
        .filter(
            fields ->
                fields.size() > wanted.size()
                    && IntStream.range(0, wanted.size())
                        .allMatch(
                            i -> fields.get(i).equals("*") || fields.get(i).equals(wanted.get(i))))
        .map(fields -> fields.get(wanted.size()))
        .findFirst();
  }

  private static String read(FilePath file) {
    try {
      FileStat stat = FileStat.of(file, true);
      if (stat != null && (stat.mode() & 077) != 0) {
        throw HubException.refused(
            "others can read the password file "
                + file
                + "; run chmod 600 "
                + Processes.quote(file.text()));
      }
      return TextFile.read(file, 1, true).text();
    } catch (IOException e) {
      throw HubException.refused(Reasons.cannot("read the password file", file, e));
    }
  }
}
