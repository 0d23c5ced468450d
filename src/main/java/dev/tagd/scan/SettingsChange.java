package dev.tagd.scan;

import dev.tagd.config.Roots;
import dev.tagd.config.Settings;
import dev.tagd.fs.ContentHash;
import dev.tagd.fs.FilePath;
import dev.tagd.index.Index;
import dev.tagd.index.Problem;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Brings the index into line with settings that differ from those it was last written under. */
public final class SettingsChange {
  private static final String FINGERPRINT = "settings";
  private static final int PAGE = 500;

  private SettingsChange() {}

  /** Whether the derived tags in an index may not be those that these settings give. */
  public static boolean isOverdue(Index index, Settings settings) {
    return !List.of("", settings.fingerprint()).contains(index.meta(FINGERPRINT));
  }

  static void apply(Workspace workspace) {
    Settings settings = workspace.settings();
    if (workspace.read(index -> index.meta(FINGERPRINT)).equals(settings.fingerprint())) {
      return;
    }
    Batch batch = new Batch(Cause.STORE);
    workspace.update(
        batch,
        update -> {
          // Until the work is complete, the index matches no settings at all.
          update.index().setMeta(FINGERPRINT, "changing");
          update.index().folders().wantReread();
          update.index().problems().all().stream()
              .filter(
                  problem ->
                      problem.kind() == Problem.Kind.RULES
                          && !problem.path().name().equals(Roots.RULES_NAME))
              .forEach(problem -> update.index().problems().clear(problem.path(), problem.kind()));
        });
    workspace.forEach(
        batch,
        workspace.read(index -> index.folders().under(FilePath.TOP)),
        SettingsChange::refresh);
    AtomicReference<@Nullable ContentHash> last = new AtomicReference<>();
    workspace.repeat(
        batch,
        update -> {
          List<ContentHash> hashes = update.index().copies().repeatedAfter(last.get(), PAGE);
          hashes.forEach(update.groups()::touch);
          hashes.forEach(last::set);
          update.finish();
          return !hashes.isEmpty();
        });
    workspace.update(batch, update -> update.index().setMeta(FINGERPRINT, settings.fingerprint()));
  }

  private static void refresh(Update update, FilePath path) {
    if (update.index().folders().at(path) != null) {
      update.deriver().refreshAlone(path);
    }
  }
}
