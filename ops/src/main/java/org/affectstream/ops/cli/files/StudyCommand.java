package org.affectstream.ops.cli.files;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.StudyWriter;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "study",
    description = {
      "Make a study from the markers in recordings.",
      "Each marker with one of the codes gives a trial. 'affect inspect FILE' shows the codes."
    },
    footer = {
      "  affect study *.bdf --marker 1=calm --marker 2=tense --from 1 --to 9 --out study.csv",
      "  affect study S001R*.edf --marker T1=hands --marker T2=feet --participant s001"
    })
final class StudyCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The recordings.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--marker",
      paramLabel = "CODE=LABEL",
      required = true,
      description =
          "A marker's text, and the label of its trials. The label 'baseline' marks rest.")
  List<String> markers = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "S",
      description = "Seconds from a marker to its trial's start (default: 0).")
  double from;

  @Option(
      names = "--to",
      paramLabel = "S",
      description =
          "Seconds from a marker to its trial's end (default: the marker's own length, or else up to the next marker).")
  @Nullable Double to;

  @Option(
      names = "--valence",
      paramLabel = "LABEL=V",
      description = "A label's valence, from -1 to 1.")
  Map<String, Double> valences = new LinkedHashMap<>();

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description =
          "The one person in all the files (default: each file is a person, named as the file is).")
  @Nullable String participant;

  @Option(
      names = "--participant-pattern",
      paramLabel = "REGEX",
      description = "Finds the person in a file's path: its first group, or else the whole match.")
  @Nullable Pattern pattern;

  @Option(
      names = "--out",
      paramLabel = "STUDY",
      description = "The table to write (default: standard output).")
  @Nullable Path out;

  @Mixin ReadFlags read;

  @Override
  public Integer call() {
    if (participant != null && pattern != null) {
      throw new InputException("give --participant or --participant-pattern, not both");
    }
    List<Path> distinct = files.stream().distinct().toList();
    List<StudyEntry> entries =
        new MarkerStudy(MarkerStudy.labelsOf(markers), valences, from, to)
            .entries(distinct, this::participantOf, read.options(), terminal());
    if (participant == null && pattern == null && distinct.size() > 1) {
      terminal()
          .warn(
              "each file's name is taken for a person; if someone has several files, give --participant-pattern, or scores across people will be too high");
    }
    if (out == null) {
      terminal().out().print(StudyWriter.text(entries));
    } else {
      StudyWriter.write(entries, out);
    }
    terminal().say((out == null ? "" : "Wrote " + out + ": ") + StudyWriter.summary(entries));
    return 0;
  }

  private String participantOf(Path file) {
    if (pattern == null) {
      return participant != null
          ? participant
          : String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    }
    Matcher match = pattern.matcher(file.toString());
    String found = match.find() ? match.group(Math.min(1, match.groupCount())) : null;
    if (found == null) {
      throw new InputException(file + ": --participant-pattern finds no person in this path");
    }
    return found;
  }
}
