package dev.tagd.web;

import dev.tagd.app.App;
import dev.tagd.app.Duplicates;
import dev.tagd.app.IndexedFile;
import dev.tagd.app.Standalone;
import dev.tagd.config.ConfigException;
import dev.tagd.config.Locations;
import dev.tagd.index.IndexException;
import dev.tagd.tag.BoundedCache;
import dev.tagd.tag.BoundedText;
import dev.tagd.tag.SyntaxException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives each address its view, and turns what goes wrong into a message. */
final class Routes {
  private static final Pattern OF_FILE = Pattern.compile("/file/([\\w-]+)(?:/(\\w+))?");

  private final Locations locations;
  private final Backend backend;
  private final Consumer<Throwable> faults;
  private final Previews previews;

  /** These read the whole index, and are kept for as long as that has the same version. */
  private final BoundedCache<String, List<TagsView.Use>> tags = new BoundedCache<>(1);

  private final BoundedCache<String, List<Duplicates.Group>> groups = new BoundedCache<>(1);

  Routes(Locations locations, Backend backend, Consumer<Throwable> faults) {
    this.locations = locations;
    this.backend = backend;
    this.faults = faults;
    this.previews = new Previews(locations.state());
  }

  Reply answer(PageRequest request) {
    Remarks remarks = new Remarks();
    try (Standalone host = new Standalone(locations, remarks::warn, () -> false)) {
      App app = new App(host, remarks);
      return request.isPost()
          ? notice(new Edits(app, backend, request).run(), 422)
          : get(app, remarks, request);
    } catch (Refusal e) {
      return failure(request, e.status, e);
    } catch (ConfigException
        | SyntaxException
        | BoundedText.CutOffException
        | IndexException
        | UncheckedIOException e) {
      return failure(request, 422, e);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      faults.accept(e);
      return failure(request, 500, new Refusal(500, "internal error: " + e));
    }
  }

  private Reply get(App app, Remarks remarks, PageRequest request) {
    if (request.path().startsWith("/assets/")) {
      return Assets.named(request.path().substring("/assets/".length()));
    }
    Matcher ofFile = OF_FILE.matcher(request.path());
    if (ofFile.matches() && ofFile.group(2) != null) {
      IndexedFile file = PageRequest.file(app, ofFile.group(1));
      return switch (ofFile.group(2)) {
        case "thumbnail" -> previews.of(file, Previews.Size.THUMBNAIL);
        case "preview" -> previews.of(file, Previews.Size.PREVIEW);
        case "content" -> Downloads.of(file, request.header("Range"));
        case "copies" ->
            Html.of(
                200,
                "copies",
                Map.of(
                    "frame",
                    plainFrame(),
                    "file",
                    file,
                    "view",
                    FileView.places(app, remarks, file)));
        default -> throw new Refusal(404, "There is no such page.");
      };
    }
    return switch (request.path()) {
      case "/favicon.ico" -> Assets.named("icon.svg");
      case "/complete" ->
          Html.of(
              200,
              "options",
              Map.of(
                  "texts",
                  FilesView.completions(
                      app, request.text("q") + request.text("tags"), !request.all("q").isEmpty())));
      case "/machines" -> Html.of(200, "machines", Map.of("status", backend.ask("hub", "status")));
      default -> view(app, remarks, request, ofFile.matches() ? ofFile.group(1) : "");
    };
  }

  /**
   * An open page asks again and again with the version that it shows, and gets no answer while that
   * holds.
   */
  private Reply view(App app, Remarks remarks, PageRequest request, String fileId) {
    boolean daemon = backend.hasDaemon();
    if (!daemon) {
      backend.scanIfDue();
    }
    boolean scanning = backend.isScanning();
    String index = app.browsing().version();
    // The daemon's state and the hub's are not in the index.
    String version =
        index
            + daemon
            + scanning
            + (request.path().equals("/status") ? System.currentTimeMillis() / 5000 : "");
    if (request.header("X-Shown-Version").equals(version)) {
      return Reply.text(204, "");
    }
    String template = fileId.isEmpty() ? request.path() : "/file";
    Object view =
        switch (template) {
          case "/" -> FilesView.of(app, remarks, request);
          case "/file" -> FileView.of(app, PageRequest.file(app, fileId));
          case "/tags" -> TagsView.of(tags.get(index, any -> TagsView.all(app)), request);
          case "/tags/one" ->
              TagsView.one(app, tags.get(index, any -> TagsView.all(app)), request.text("name"));
          case "/duplicates" ->
              DuplicatesView.of(app, groups.get(index, any -> DuplicatesView.all(app)), request);
          case "/backups" -> DuplicatesView.backups(app);
          case "/review" -> ReviewView.of(app);
          case "/history" -> HistoryView.of(app, request);
          case "/status" -> StatusView.of(app, backend);
          default -> throw new Refusal(404, "There is no such page.");
        };
    return Html.of(
        200,
        template.equals("/")
            ? "files"
            : template.equals("/tags/one") ? "tag" : template.substring(1),
        Map.of(
            "frame",
            new Frame(
                version,
                app.browsing().toReview(),
                daemon,
                scanning,
                Locations.home(locations.environment())),
            "view",
            view));
  }

  private Frame plainFrame() {
    return new Frame("", 0, true, false, Locations.home(locations.environment()));
  }

  private Reply failure(PageRequest request, int status, Throwable failure) {
    Edits.Notice notice = Edits.Notice.failure(String.valueOf(failure.getMessage()));
    return request.isPost() || !request.header("HX-Request").isEmpty()
        ? notice(notice, status)
        : Html.of(status, "failure", Map.of("frame", plainFrame(), "message", notice.headline()));
  }

  private static Reply notice(Edits.Notice notice, int statusIfFailed) {
    return Html.of(notice.failed() ? statusIfFailed : 200, "notice", Map.of("notice", notice));
  }
}
