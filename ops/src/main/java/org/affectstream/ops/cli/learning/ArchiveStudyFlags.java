package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.store.label.StudyOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** An archive, and how its markers become a study. */
public final class ArchiveStudyFlags {
  @Mixin private ArchiveFlag archive;

  @Option(
      names = "--trim",
      paramLabel = "SECONDS",
      description = "Of an archive's trials, leave out this much at the start.")
  private double trim;

  @Option(
      names = "--drop-contradicted",
      description =
          "Leave out an archive's trials whose rating of valence contradicts the stimulus.")
  private boolean dropContradicted;

  @Option(
      names = "--skip-stray-trials",
      description = "Go on without an archive's trials that lie outside the signal.")
  private boolean skipStray;

  @Option(
      names = "--simulated-sessions",
      description = "Use an archive's simulated sessions, although it has real ones.")
  private boolean simulated;

  /** Whether {@code --archive} was passed. */
  public boolean given() {
    return archive.given();
  }

  /** Whether a flag was passed that means nothing without an archive. */
  public boolean shapesTrials() {
    return trim != 0 || dropContradicted || skipStray || simulated;
  }

  public Path folder() {
    return archive.folder();
  }

  public StudyOptions options(String target, boolean numeric) {
    return new StudyOptions(target, trim, dropContradicted, skipStray, simulated ? true : null)
        .withNumbers(numeric);
  }

  public Study study(String target, boolean numeric, Feedback feedback) {
    StudyOptions options = options(target, numeric);
    return archive.open(feedback).study(options);
  }
}
