package dev.tagd.app;

import dev.tagd.config.Action;
import dev.tagd.config.Settings;
import dev.tagd.index.Index;
import dev.tagd.query.Query;
import dev.tagd.query.QueryParser;
import dev.tagd.tag.SyntaxException;
import dev.tagd.tag.TagKey;
import java.util.function.Predicate;

/** The tags and values that are in use, by which a query is read as it was meant. */
public record Vocabulary(Index index, Settings settings) implements Predicate<Query> {
  @Override
  public boolean test(Query term) {
    return (term instanceof Query.Tagged tagged
            && tagged.test() == null
            && settings.ontology().nameOf(TagKey.of(tagged.name())) != null)
        || index.search().hasMatch(term, TaggedFile.searchOptions(settings, false, false));
  }

  /**
   * An action's query by the tags of this moment. If it is unclear, that is the query as it stands.
   */
  public Query queryOf(Action action) {
    try {
      return QueryParser.parse(action.whenText(), this, note -> {});
    } catch (SyntaxException e) {
      return action.when();
    }
  }
}
