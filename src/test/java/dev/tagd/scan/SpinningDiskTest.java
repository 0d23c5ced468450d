package dev.tagd.scan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.config.Locations;
import dev.tagd.config.Settings;
import dev.tagd.engine.IndexWriter;
import dev.tagd.engine.Observer;
import dev.tagd.fs.FileStamp;
import dev.tagd.testing.Sandboxed;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpinningDiskTest extends Sandboxed {
  @Test
  void isReadInTheOrderOfItsInodes() {
    List<String> names =
        IntStream.range(0, 40).mapToObj(i -> "d" + i % 3 + "/f" + i * 17 % 40).toList();
    names.forEach(name -> box.write(name, new byte[1 + names.indexOf(name)]));
    List<Long> sizesRead = new CopyOnWriteArrayList<>();
    Locations locations = Locations.of(null, null, box.at("."), box.environment());
    locations.createState();
    Observer observer =
        new Observer() {
          @Override
          public void hashed(long bytes) {
            sizesRead.add(bytes);
          }
        };
    IndexWriter indexWriter = new IndexWriter(Settings.load(locations), observer);
    try (TreeScanner scanner = new TreeScanner(indexWriter)) {
      box.fake("spins", (arguments, real) -> true);
      // The threads must not wake to half of the files.
      CatchUp.run(
          scanner,
          () -> indexWriter.lock().hold(() -> scanner.scan(CatchUp.everything(indexWriter))),
          left -> {});
    }
    assertThat(sizesRead)
        .containsExactlyElementsOf(
            names.stream()
                .map(box::stamp)
                .sorted(Comparator.comparingLong(FileStamp::inode))
                .map(FileStamp::size)
                .toList());
  }
}
