package org.affectstream.ops.cli.learning;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Where the study comes from: a table, the simulator or an archive. */
final class StudyFlags {
  private static final Path SIMULATE = Path.of("simulate");
  private static final int SIMULATED_PEOPLE = 8;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "STUDY",
      description =
          "A table with a trial a row: file, participant, label, and optionally start, end. The word"
              + " 'simulate' stands for eight simulated people.")
  private @Nullable Path table;

  @Mixin private ReadFlags read;
  @Mixin private ArchiveStudyFlags archive;

  Study study(String target, Feedback feedback) {
    if ((table != null) == archive.given()) {
      throw new InputException(
          "give a STUDY or --archive DIR" + (table == null ? "" : ", not both"));
    }
    if (table == null) {
      return archive.study(target, feedback);
    }
    if (archive.shapesTrials()) {
      throw new InputException(
          "the flags that shape an archive's trials, such as --trim, need --archive; a table has its own start and end");
    }
    return table.equals(SIMULATE) && !Files.isRegularFile(table)
        ? simulated(target)
        : other(table, target, feedback);
  }

  /** Another table, read under the same flags. */
  Study other(Path file, String target, Feedback feedback) {
    return StudyTable.read(file, read.options(), target, feedback);
  }

  /** Refuses, before any long work, an output that cannot be written or is part of the study. */
  void checkOutput(Path output, Study study) {
    WholeFile.checkWritable(output);
    Stream<String> inputs =
        Stream.concat(
            Stream.ofNullable(table).map(Path::toString),
            study.rows().stream().map(row -> row.source().name()));
    if (Files.exists(output) && inputs.anyMatch(input -> isSameFile(output, input))) {
      throw new InputException(output + ": is part of the study, and would be overwritten");
    }
  }

  private static Study simulated(String target) {
    if (!target.equalsIgnoreCase(TrainingSettings.DEFAULT_TARGET)) {
      throw new InputException(
          "the simulated study has no column '" + target + "'; leave out --target");
    }
    return SimulatedPeople.study(SIMULATED_PEOPLE, TrainingSettings.DEFAULT_SEED);
  }

  private static boolean isSameFile(Path file, String name) {
    try {
      return Files.isSameFile(file, Path.of(name));
    } catch (IOException | InvalidPathException e) {
      return false; // not every source is a file
    }
  }
}
