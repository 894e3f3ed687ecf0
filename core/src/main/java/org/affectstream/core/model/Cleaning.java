package org.affectstream.core.model;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What is done to a window before it is measured. */
public enum Cleaning {
  NONE,
  /** Unmixes the person's baseline, and removes the components that come from the eyes. */
  ICA;

  /** As {@code --clean} spells it. */
  @JsonValue
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
