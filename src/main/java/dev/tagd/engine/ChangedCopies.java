package dev.tagd.engine;

import dev.tagd.fs.FileStat;
import dev.tagd.index.Entry;
import dev.tagd.index.Index;
import dev.tagd.state.ContentKey;
import dev.tagd.state.FilePast;
import dev.tagd.state.News;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an edit of a content from a file that had the content, and has been saved since. That
 * file's new version starts with the state from before the edit.
 */
final class ChangedCopies {
  private ChangedCopies() {}

  /**
   * Must come before the new state is saved. {@code edited} is the file that the edit was made on.
   */
  static void freeze(Transaction transaction, ContentKey content, @Nullable Entry edited) {
    Index index = transaction.index();
    if (index
        .contents()
        .facts(content)
        .filter(facts -> facts.files() > 1 || facts.leftAt() > 0)
        .isEmpty()) {
      return;
    }
    for (Entry copy : index.entries().of(content)) {
      FilePast past = copy.tags().past();
      if ((edited == null || copy.id() != edited.id())
          && past.frozen() == null
          && copy.successor().isEmpty()
          && hasChanged(transaction, copy)) {
        copy.setTags(copy.tags().with(past.frozenAt(index.contents().state(content))));
        Set<News> news = EnumSet.of(News.FROZEN);
        news.addAll(copy.news());
        copy.setNews(news);
        index.entries().save(copy);
      }
    }
  }

  private static boolean hasChanged(Transaction transaction, Entry copy) {
    if (!copy.isPresent() || !copy.hasContentOfTags() || copy.news().contains(News.WRITTEN)) {
      return true;
    }
    if (!transaction.isOnline(copy)) {
      return false;
    }
    try {
      FileStat now = FileStat.of(copy.path(), true);
      // A write may have kept the size and the date, so any change counts.
      return now == null || !now.stamp().equals(copy.stamp());
    } catch (IOException unknown) {
      return false;
    }
  }
}
