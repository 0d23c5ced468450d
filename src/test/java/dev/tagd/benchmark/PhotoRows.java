package dev.tagd.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tagd.photo.Saves;
import dev.tagd.testing.Landscapes;
import dev.tagd.testing.Sandbox;
import java.nio.file.Files;

/** The figures for the tags inside pictures. */
final class PhotoRows {
  private static final int PICTURES = 5000;

  private PhotoRows() {}

  /** tagd's time is that of a whole first scan, with the hashing. */
  static void run(Sandbox box) {
    box.configure("read_embedded = true");
    box.write("../model.jpg", Landscapes.jpeg(1, 1600, 1200));
    box.sh(
            "exiftool -q -Make=ExampleCam -Model=One '-DateTimeOriginal=2024:03:05 10:11:12' -ISO=100 -FNumber=4 -IPTC:Keywords=holiday ../model.jpg")
        .ok();
    byte[] model = Sandbox.io(() -> Files.readAllBytes(box.path("../model.jpg")));
    for (int i = 0; i < PICTURES; i++) {
      box.write(
          "d" + i / 100 + "/IMG_" + i + ".jpg",
          Saves.jpegWith(model, Saves.darktable(1 + i % 5, "holiday", "places|p" + i)));
    }
    double[] times =
        Stopwatch.medians(
            box, 3, () -> box.delete("../state"), "exiftool -r -fast -json .", "tagd scan");
    assertThat(box.lines("find", "places", "camera=One")).hasSize(PICTURES);
    Stopwatch.print(
        "a first scan that reads inside 5,000 pictures",
        "%.1f s = %.2f x exiftool",
        times[1],
        times[1] / times[0]);
  }
}
