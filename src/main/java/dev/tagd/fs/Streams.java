package dev.tagd.fs;

import java.io.InputStream;
import java.io.OutputStream;

/** The standard streams of a command. */
public record Streams(InputStream in, OutputStream out, OutputStream error) {}
