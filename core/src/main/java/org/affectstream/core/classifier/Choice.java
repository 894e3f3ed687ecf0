package org.affectstream.core.classifier;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** An enum among a classifier's settings. Users and files spell it in lower case, with hyphens. */
public interface Choice {
  String name();

  @JsonValue
  default String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
