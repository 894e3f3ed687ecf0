package org.affectstream.ops.cli.learning;

import org.affectstream.core.evaluation.CrossValidation;
import org.affectstream.core.evaluation.Split;
import org.affectstream.core.evaluation.TrainingSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is held out. */
final class SplitFlags {
  @Option(
      names = "--cv",
      paramLabel = "participant|trial|pooled",
      description =
          "What is held out: each participant (the default); whole trials within each participant;"
              + " or whole trials of everyone pooled, which is no cross-person figure.")
  private @Nullable CrossValidation cv;

  @Option(
      names = "--folds",
      paramLabel = "K",
      description =
          "K folds in place of one for each participant or trial (default when pooled: 12).")
  private @Nullable Integer folds;

  boolean given() {
    return cv != null || folds != null;
  }

  Split split(TrainingSettings settings) {
    CrossValidation usual =
        settings.participant() == null ? CrossValidation.PARTICIPANT : CrossValidation.TRIAL;
    return new Split(cv == null ? usual : cv, folds);
  }
}
