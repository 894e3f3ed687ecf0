package org.affectstream.core.evaluation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What is held out. A trial is never split. */
public enum CrossValidation {
  /** Whole people: the figure for someone whom the model has never seen. */
  PARTICIPANT,
  /** Whole trials, each person apart: the figure for a personal model. */
  TRIAL,
  /** Whole trials of everyone together, as some papers do. It is no cross-person figure. */
  POOLED;

  /** As {@code --cv} spells it. */
  @JsonValue
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
