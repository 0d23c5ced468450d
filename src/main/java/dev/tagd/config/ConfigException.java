package dev.tagd.config;

/** A fault that a person must mend before the command can run. It gives exit code 2. */
public final class ConfigException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public ConfigException(String message) {
    super(message);
  }
}
