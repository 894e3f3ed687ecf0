package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.ops.cli.common.OutputFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** A finished model in place of the {@link MethodFlags}. */
public final class ModelFlag {
  /** These choose the study's rows and labels, and say nothing of the method. */
  private static final Set<String> ABOUT_THE_STUDY = Set.of("--target", "--participant");

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "A finished model, in place of the flags for a method.")
  private @Nullable Path file;

  /** Refuses an output that would replace the model. */
  public void checkOutput(Path output) {
    OutputFiles.check(output, Stream.ofNullable(file).map(Path::toString), "the input");
  }

  /** Null without the flag. */
  public @Nullable Model read(CommandSpec command) {
    if (file == null) {
      return null;
    }
    List<String> clashing =
        CommandSpec.forAnnotatedObject(new MethodFlags()).options().stream()
            .map(OptionSpec::longestName)
            .filter(command.commandLine().getParseResult()::hasMatchedOption)
            .filter(flag -> !ABOUT_THE_STUDY.contains(flag))
            .toList();
    if (!clashing.isEmpty()) {
      throw new InputException(
          "--model holds its own method, so it cannot go with " + String.join(", ", clashing));
    }
    return ModelFile.read(file);
  }

  /** The model's own column, unless the command line names another. */
  public static String target(CommandSpec command, Model model) {
    return command
        .commandLine()
        .getParseResult()
        .matchedOptionValue("--target", model.data().target());
  }
}
