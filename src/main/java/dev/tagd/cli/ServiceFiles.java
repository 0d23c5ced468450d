package dev.tagd.cli;

import dev.tagd.fs.FilePath;
import dev.tagd.tag.Json;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The shipped unit and agent, made to run a given command with this Java. */
public final class ServiceFiles {
  private ServiceFiles() {}

  static String unit(List<String> command) throws IOException {
    String start =
        command.stream()
            .map(word -> unitWord(word).replace("$", "$$"))
            .collect(Collectors.joining(" "));
    return Bundled.text("tagd.service")
        .replaceFirst(
            "(?m)^ExecStart=.*$",
            Matcher.quoteReplacement(
                "Environment=" + unitWord("JAVA_HOME=" + javaHome()) + "\nExecStart=" + start));
  }

  public static String agent(List<String> command, FilePath home) throws IOException {
    List<String> words =
        Stream.concat(Stream.of("/usr/bin/env", "JAVA_HOME=" + javaHome()), command.stream())
            .toList();
    return Bundled.text("dev.tagd.agent.plist")
        .replaceFirst(
            "(?s)<array>.*?</array>",
            Matcher.quoteReplacement(
                words.stream()
                    .map(word -> "    " + xmlString(word) + "\n")
                    .collect(Collectors.joining("", "<array>\n", "  </array>"))))
        .replace(
            "<string>/dev/null</string>", xmlString(home.resolve("Library/Logs/tagd.log").text()));
  }

  private static String javaHome() {
    return System.getProperty("java.home", "");
  }

  private static String unitWord(String word) {
    return Json.quote(word).replace("%", "%%");
  }

  private static String xmlString(String text) {
    return "<string>"
        + text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
        + "</string>";
  }
}
