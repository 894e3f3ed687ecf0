package org.affectstream.core.base;

/** Where long work reports to the person waiting for it. Called from any thread. */
public interface Feedback {
  Feedback NONE = message -> {};

  /** Something was assumed or left out, and the work goes on. */
  void warn(String message);

  /** {@code done} of {@code total} steps of the named task are finished. */
  default void progress(String task, long done, long total) {}
}
