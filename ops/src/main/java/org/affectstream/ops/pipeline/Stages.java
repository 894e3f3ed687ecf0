package org.affectstream.ops.pipeline;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.classify.ClassifyStage;
import org.affectstream.core.base.Feedback;
import org.affectstream.features.FeaturesStage;
import org.affectstream.runtime.pipeline.StagePlan;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.StoreStage;

/** The pipeline's stages, with their files in one data folder. */
public final class Stages {
  public static final List<String> NAMES = List.of("features", "classify", "store");

  private Stages() {}

  /** All of them, upstream first. */
  public static List<StagePlan> all(ClientSettings settings, Path data, Feedback feedback) {
    return NAMES.stream()
        .map(name -> named(name, settings, data.resolve("state"), archive(data), feedback))
        .toList();
  }

  public static Path archive(Path data) {
    return data.resolve("archive");
  }

  /** The state folder is this instance's own; the archive is shared by all. */
  public static StagePlan named(
      String name, ClientSettings settings, Path state, Path archive, Feedback feedback) {
    return new StagePlan(
        name,
        switch (name) {
          case "features" -> () -> FeaturesStage.start(settings, state);
          case "classify" -> () -> ClassifyStage.start(settings, state);
          case "store" -> () -> StoreStage.start(settings, archive, feedback);
          default -> throw new IllegalArgumentException(name);
        });
  }
}
