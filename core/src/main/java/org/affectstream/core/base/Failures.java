package org.affectstream.core.base;

import java.io.UncheckedIOException;
import java.util.Objects;

/** Puts a failure into words. */
public final class Failures {
  private Failures() {}

  /** The first message of ours in the chain of causes, or else the deepest one. */
  public static String describe(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null
        && !(cause instanceof InputException)
        && !(cause instanceof UncheckedIOException)) {
      cause = cause.getCause();
    }
    if (cause instanceof OutOfMemoryError) {
      return "out of memory; allow more with, for instance, AFFECT_JAVA_OPTS=-Xmx8g";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
  }

  public static Throwable rootCause(Throwable failure) {
    return failure.getCause() == null ? failure : rootCause(failure.getCause());
  }
}
