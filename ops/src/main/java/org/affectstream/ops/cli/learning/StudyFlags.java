package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.ops.cli.common.ReadFlags;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Where the study comes from. */
final class StudyFlags {
  @Parameters(
      index = "0",
      paramLabel = "STUDY",
      description =
          "A table with a trial a row: file, participant, label, and optionally start, end.")
  private Path table;

  @Mixin private ReadFlags read;

  Study study(String target, Feedback feedback) {
    return other(table, target, feedback);
  }

  /** Refuses to write over the table or one of its recordings. */
  void checkNotAnInput(Path output, Study study) {
    Path written = output.toAbsolutePath().normalize();
    Stream<String> inputs =
        Stream.concat(
            Stream.of(table.toString()), study.rows().stream().map(row -> row.source().name()));
    if (inputs.map(name -> Path.of(name).toAbsolutePath().normalize()).anyMatch(written::equals)) {
      throw new InputException(output + ": is part of the study, and would be overwritten");
    }
  }

  /** Another table, read under the same flags. */
  Study other(Path file, String target, Feedback feedback) {
    return StudyTable.read(file, read.options(), target, feedback);
  }
}
