package dev.tagd.cli;

import dev.tagd.tag.Color;
import dev.tagd.tag.Json;
import dev.tagd.tag.Origin;
import dev.tagd.tag.Tag;
import dev.tagd.tag.TagKey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "List the tags in use, with how many files and folders have each.",
    footer = {"", "Example: tagd tags --variants"})
final class TagsCommand implements Subcommand {
  private static final String NO_COLOR = "none";

  @Option(
      names = "--variants",
      description =
          "Show the tags that have several spellings, colours or look-alikes, and the config that settles them.")
  boolean variants;

  /** How one key is used. */
  private static final class Usage {
    private final Map<String, Long> spellings = new TreeMap<>();
    private final Map<String, Long> colors = new TreeMap<>();
    private long count;

    void add(Tag tag) {
      count++;
      spellings.merge(tag.name(), 1L, Long::sum);
      colors.merge(tag.color() == null ? NO_COLOR : tag.color().label(), 1L, Long::sum);
    }

    String name() {
      return Collections.max(spellings.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    String color() {
      return colors.entrySet().stream()
          .filter(color -> !color.getKey().equals(NO_COLOR))
          .max(Map.Entry.comparingByValue())
          .map(Map.Entry::getKey)
          .orElse(NO_COLOR);
    }
  }

  @Override
  public void run(Session session) {
    Map<TagKey, Usage> used = new TreeMap<>();
    try (Catalog catalog = new Catalog(session)) {
      catalog
          .index()
          .search()
          .eachTagged(
              tags ->
                  tags.forEachListed(
                      (tag, origin) -> {
                        if (!variants || origin == Origin.OWN) {
                          used.computeIfAbsent(tag.key(), key -> new Usage()).add(tag);
                        }
                      }));
    }
    Map<String, List<TagKey>> alike =
        used.keySet().stream()
            .filter(key -> !key.outline().isEmpty())
            .collect(Collectors.groupingBy(TagKey::outline));
    Console console = session.console();
    used.forEach(
        (key, usage) -> {
          if (variants) {
            printVariants(
                session,
                usage,
                alike.getOrDefault(key.outline(), List.of()).stream()
                    .filter(other -> !other.equals(key))
                    .map(used::get)
                    .toList());
          } else if (session.json()) {
            console.json(Json.object("name", usage.name(), "count", usage.count));
          } else {
            console.line(
                String.format(
                    Locale.ROOT,
                    "%7d  %s",
                    usage.count,
                    console.paint(Color.parse(usage.color()), console.text(usage.name()))));
          }
        });
  }

  private static void printVariants(Session session, Usage usage, List<Usage> lookAlikes) {
    List<String> config = new ArrayList<>();
    if (usage.spellings.size() > 1 || usage.colors.size() > 1) {
      config.add("prefer." + Json.quote(usage.name()) + " = " + Json.quote(usage.color()));
    }
    Usage commonest =
        Collections.max(
            Stream.concat(Stream.of(usage), lookAlikes.stream()).toList(),
            Comparator.comparingLong((Usage one) -> one.count).thenComparing(Usage::name));
    if (!commonest.equals(usage)) {
      config.add("replace." + Json.quote(usage.name()) + " = " + Json.quote(commonest.name()));
    }
    Map<String, Long> others =
        lookAlikes.stream()
            .collect(Collectors.toMap(Usage::name, other -> other.count, Long::sum, TreeMap::new));
    Console console = session.console();
    if (session.json()) {
      console.json(
          Json.object(
              "name",
              usage.name(),
              "count",
              usage.count,
              "spellings",
              usage.spellings,
              "colors",
              usage.colors,
              "look_alikes",
              others,
              "config",
              config));
    } else if (!config.isEmpty() || !others.isEmpty()) {
      console.line(console.text(usage.name()));
      console.line("  spellings    " + console.text(counts(usage.spellings)));
      console.line("  colours      " + counts(usage.colors));
      if (!others.isEmpty()) {
        console.line("  look-alikes  " + console.text(counts(others)));
      }
      config.forEach(line -> console.line("  under [tags]: " + console.text(line)));
    }
  }

  private static String counts(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .map(one -> one.getKey() + " (" + one.getValue() + ")")
        .collect(Collectors.joining(", "));
  }
}
