package org.affectstream.runtime.cluster;

import java.util.List;
import java.util.Locale;
import org.affectstream.schemas.Topic;

/** The stages that work their way through topics, each as one consumer group. */
public enum Reader {
  FEATURES,
  CLASSIFY,
  STORE;

  public String stage() {
    return name().toLowerCase(Locale.ROOT);
  }

  public List<Topic<?>> inputs() {
    return switch (this) {
      case FEATURES -> List.of(Topic.SAMPLES);
      case CLASSIFY -> List.of(Topic.FEATURES);
      case STORE -> Topic.ALL;
    };
  }
}
