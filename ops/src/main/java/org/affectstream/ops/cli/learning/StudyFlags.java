package org.affectstream.ops.cli.learning;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.ops.cli.common.OutputFiles;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Where the study comes from: a table, the simulator or an archive. */
public final class StudyFlags {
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

  /** What stands in the place of STUDY, if anything does. */
  public @Nullable Path path() {
    return table;
  }

  public ReadOptions readOptions() {
    return read.options();
  }

  public Study study(TrainingSettings settings, Feedback feedback) {
    return study(settings.target(), settings.numeric() != null, feedback);
  }

  /** With {@code numeric}, an archive's ratings are kept as numbers. */
  public Study study(String target, boolean numeric, Feedback feedback) {
    if ((table != null) == archive.given()) {
      throw new InputException(
          "give a STUDY or --archive DIR" + (table == null ? "" : ", not both"));
    }
    if (table == null) {
      return archive.study(target, numeric, feedback);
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
  public void checkOutput(Path output, Study study) {
    Stream<String> inputs =
        Stream.concat(
            Stream.ofNullable(table).map(Path::toString),
            study.rows().stream().map(row -> row.source().name()));
    OutputFiles.check(output, inputs, "the study");
  }

  private static Study simulated(String target) {
    if (!target.equalsIgnoreCase(TrainingSettings.DEFAULT_TARGET)) {
      throw new InputException(
          "the simulated study has no column '" + target + "'; leave out --target");
    }
    return SimulatedPeople.study(SIMULATED_PEOPLE, TrainingSettings.DEFAULT_SEED);
  }
}
