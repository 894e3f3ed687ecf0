package org.affectstream.ops.cli.learning;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class LearningCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "Learn and evaluate",
          List.of(
              EvaluateCommand.class,
              CompareCommand.class,
              AsymmetryCommand.class,
              TrainCommand.class));

  private LearningCommands() {}
}
