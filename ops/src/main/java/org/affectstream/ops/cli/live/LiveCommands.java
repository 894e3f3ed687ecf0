package org.affectstream.ops.cli.live;

import java.util.List;
import org.affectstream.ops.cli.common.CommandGroup;

/** The commands of this package, in the order of the help. */
public final class LiveCommands {
  public static final CommandGroup GROUP =
      new CommandGroup(
          "Results and models",
          List.of(
              DemoCommand.class,
              FeaturesCommand.class,
              PredictCommand.class,
              ModelsCommand.class,
              BenchCommand.class));

  private LiveCommands() {}
}
