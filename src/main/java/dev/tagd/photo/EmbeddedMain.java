package dev.tagd.photo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.adobe.internal.xmp.XMPException;
import com.drew.imaging.FileType;
import com.drew.imaging.FileTypeDetector;
import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.imaging.jpeg.JpegMetadataReader;
import com.drew.imaging.tiff.TiffMetadataReader;
import com.drew.metadata.Metadata;
import com.drew.metadata.exif.ExifReader;
import com.drew.metadata.iptc.IptcReader;
import com.drew.metadata.photoshop.PhotoshopReader;
import com.drew.metadata.xmp.XmpReader;
import dev.tagd.fs.FilePath;
import dev.tagd.tag.Json;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * The child process of {@link EmbeddedReader}. It answers each path with one line, and ends with
 * its input.
 */
public final class EmbeddedMain {
  private EmbeddedMain() {}

  @SuppressWarnings("FutureReturnValueIgnored") // It ends the process.
  public static void main(String[] args) throws IOException {
    java.io.PrintStream answers = new java.io.PrintStream(System.out, true, UTF_8);
    // The library prints at times.
    System.setOut(System.err);
    // A file that it loops on must not keep it alive once its parent has been killed.
    ProcessHandle.current()
        .parent()
        .ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(0)));
    BufferedReader paths = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = paths.readLine(); line != null; line = paths.readLine()) {
      answers.println(Json.write(answer(new FilePath((String) Json.parse(line)).toPath())));
    }
  }

  /** The tags, and what is wrong with the file. */
  private static List<String> answer(Path file) {
    try (BufferedInputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      return List.of(new EmbeddedTags(read(file, in)).all().toString(), "");
    } catch (OutOfMemoryError e) {
      return List.of("", "it takes more than " + EmbeddedReader.HEAP_MEBIBYTES + " MiB to read");
    } catch (IOException
        | ImageProcessingException
        | XMPException
        | RuntimeException
        | StackOverflowError e) {
      return List.of(
          "",
          "it is damaged, or not what its name says ("
              + Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())
              + ")");
    }
  }

  private static Metadata read(Path file, BufferedInputStream in)
      throws IOException, ImageProcessingException {
    FileType type = FileTypeDetector.detectFileType(in);
    if (type == FileType.Jpeg) {
      return JpegMetadataReader.readMetadata(
          in, List.of(new ExifReader(), new XmpReader(), new IptcReader(), new PhotoshopReader()));
    }
    // From a stream, all of a TIFF up to its directory would be held in memory.
    return type == FileType.Tiff && file.toFile().isFile()
        ? TiffMetadataReader.readMetadata(file.toFile())
        : ImageMetadataReader.readMetadata(in, Files.size(file), type);
  }
}
