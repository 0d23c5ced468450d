package dev.tagd.web;

import com.twelvemonkeys.imageio.metadata.jpeg.JPEG;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegment;
import com.twelvemonkeys.imageio.metadata.jpeg.JPEGSegmentUtil;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFReader;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import net.coobird.thumbnailator.Thumbnails;
import net.coobird.thumbnailator.util.exif.ExifFilterUtils;
import net.coobird.thumbnailator.util.exif.Orientation;

/** Makes a small JPEG of a picture. */
final class Pictures {
  /** Some formats are decoded whole, at up to six bytes a pixel. */
  private static final long MAX_PIXELS = 120_000_000;

  private static final int MAX_SIDE = 65_535;

  private Pictures() {}

  /** It is turned as its EXIF orientation says. Throws if it is broken or too large. */
  static byte[] shrink(InputStream picture, int side) throws IOException {
    try (ImageInputStream in = new MemoryCacheImageInputStream(picture)) {
      Iterator<ImageReader> readers = ImageIO.getImageReaders(in);
      if (!readers.hasNext()) {
        throw new IOException("its format is not known");
      }
      ImageReader reader = readers.next();
      try {
        Orientation orientation = orientation(in, reader.getFormatName());
        in.seek(0);
        reader.setInput(in, true, true);
        return scaled(read(reader, side), orientation, side);
      } finally {
        reader.dispose();
      }
    }
  }

  private static BufferedImage read(ImageReader reader, int side) throws IOException {
    int longest = Math.max(reader.getWidth(0), reader.getHeight(0));
    if (longest > MAX_SIDE || (long) reader.getWidth(0) * reader.getHeight(0) > MAX_PIXELS) {
      throw new IOException("it has too many pixels");
    }
    // Keeping only every nth pixel is quick but coarse, so the last of the way is left to the
    // scaling.
    int step = Math.max(1, 2 * longest / (3 * side));
    ImageReadParam part = reader.getDefaultReadParam();
    part.setSourceSubsampling(step, step, 0, 0);
    return reader.read(0, part);
  }

  private static byte[] scaled(BufferedImage image, Orientation orientation, int side)
      throws IOException {
    BufferedImage opaque =
        new BufferedImage(image.getWidth(), image.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = opaque.createGraphics();
    canvas.drawImage(image, 0, 0, java.awt.Color.WHITE, null);
    canvas.dispose();
    int box = Math.min(side, Math.max(image.getWidth(), image.getHeight()));
    BufferedImage small =
        Thumbnails.of(opaque)
            .size(box, box)
            .addFilter(ExifFilterUtils.getFilterForOrientation(orientation))
            .asBufferedImage();
    ByteArrayOutputStream jpeg = new ByteArrayOutputStream();
    Thumbnails.of(small).scale(1).outputFormat("jpg").outputQuality(0.82).toOutputStream(jpeg);
    return jpeg.toByteArray();
  }

  /** Upright, unless a JPEG or a TIFF clearly says otherwise. */
  private static Orientation orientation(ImageInputStream in, String format) {
    try {
      if (format.equalsIgnoreCase("jpeg")) {
        for (JPEGSegment exif : JPEGSegmentUtil.readSegments(in, JPEG.APP1, "Exif")) {
          // A second NUL follows the name of the segment.
          InputStream data = exif.data();
          data.skipNBytes(1);
          return orientationInTiff(new MemoryCacheImageInputStream(data));
        }
      }
      return format.matches("(?i)tiff?") ? orientationInTiff(in) : Orientation.TOP_LEFT;
    } catch (IOException | RuntimeException e) {
      return Orientation.TOP_LEFT;
    }
  }

  private static Orientation orientationInTiff(ImageInputStream in) throws IOException {
    return Optional.ofNullable(new TIFFReader().read(in).getEntryById(TIFF.TAG_ORIENTATION))
        .map(entry -> Orientation.typeOf(((Number) entry.getValue()).intValue()))
        .orElse(Orientation.TOP_LEFT);
  }
}
