package dev.tagd.daemon.control;

import dev.tagd.fs.Bytes;
import dev.tagd.fs.FilePath;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A command line, and what a command needs to know of the process that it came from.
 *
 * @param terminal whether standard output is a terminal
 * @param errorTerminal whether standard error is
 */
public record Request(
    String version,
    List<String> args,
    FilePath cwd,
    Map<String, String> environment,
    boolean terminal,
    boolean errorTerminal) {
  /** What the daemon sends: bytes for either stream, a wish for input, or the exit code. */
  public static final int OUT = 1;

  public static final int ERROR = 2;
  public static final int WANT_INPUT = 3;
  public static final int EXIT = 4;

  private static final int MAX_BYTES = 16 << 20;

  /** The version comes first, and always will, so that any two versions can tell each other. */
  public void writeTo(DataOutputStream out) throws IOException {
    List<String> fields =
        new ArrayList<>(
            List.of(
                version,
                cwd.text(),
                Boolean.toString(terminal),
                Boolean.toString(errorTerminal),
                Integer.toString(args.size())));
    fields.addAll(args);
    for (Map.Entry<String, String> variable : environment.entrySet()) {
      fields.add(variable.getKey());
      fields.add(variable.getValue());
    }
    byte[] bytes = Bytes.encode(String.join("\0", fields));
    out.writeInt(bytes.length);
    out.write(bytes);
    out.flush();
  }

  static Request readFrom(DataInputStream in) throws IOException {
    List<String> fields = List.of(Bytes.decode(readBlock(in)).split("\0", -1));
    try {
      int end = 5 + Integer.parseInt(fields.get(4));
      Map<String, String> environment = new HashMap<>();
      for (int i = end; i < fields.size(); i += 2) {
        environment.put(fields.get(i), fields.get(i + 1));
      }
      return new Request(
          fields.get(0),
          fields.subList(5, end),
          FilePath.TOP.resolve(fields.get(1)),
          environment,
          Boolean.parseBoolean(fields.get(2)),
          Boolean.parseBoolean(fields.get(3)));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException("the request is malformed", e);
    }
  }

  /** Reads a length and that many bytes. */
  public static byte[] readBlock(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_BYTES) {
      throw new IOException(
          "the request is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return bytes;
  }
}
