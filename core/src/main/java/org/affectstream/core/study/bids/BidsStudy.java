package org.affectstream.core.study.bids;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.Trial;

/** Makes the rows of a study from a BIDS folder. No signal is copied. */
public final class BidsStudy {
  private BidsStudy() {}

  public static List<StudyEntry> entries(
      Path folder, BidsChoice choice, ReadOptions options, Feedback feedback) {
    // A recording's tables are read again with it, and their faults need telling only once.
    Set<String> told = new HashSet<>();
    Feedback once =
        message -> {
          if (told.add(message)) {
            feedback.warn(message);
          }
        };
    List<BidsRecording> recordings = BidsRecording.in(folder, once);
    choice.checkColumns(recordings, folder);
    List<BidsRecording> present = downloaded(recordings, folder, feedback);
    List<StudyEntry> entries = new ArrayList<>();
    List<String> unused = new ArrayList<>();
    for (int r = 0; r < present.size(); r++) {
      if (!entries.addAll(new BidsTrials(present.get(r), choice, options, once).entries())) {
        unused.add(String.valueOf(present.get(r).file().getFileName()));
      }
      feedback.progress("Reading recordings", r + 1, present.size());
    }
    Set<String> labels = entries.stream().map(StudyEntry::label).collect(Collectors.toSet());
    if (labels.stream().allMatch(Trial.BASELINE::equals)) {
      throw new InputException(
          folder
              + ": no event makes a trial; without flags, 'affect import bids' lists the columns and their values");
    }
    if (!unused.isEmpty() && choice.filters().isEmpty()) {
      feedback.warn(folder + ": no trial comes from " + InputFiles.quote(unused));
    }
    Stream.of(
            choice.markers().labels().values(),
            choice.valences().keySet(),
            choice.baselines().isEmpty() ? List.<String>of() : List.of(Trial.BASELINE))
        .flatMap(Collection::stream)
        .distinct()
        .filter(label -> !labels.contains(label))
        .forEach(
            label -> feedback.warn(folder + ": no row has the label " + InputFiles.quote(label)));
    return entries;
  }

  /** DataLad leaves a broken link for each file that has not been fetched. */
  private static List<BidsRecording> downloaded(
      List<BidsRecording> recordings, Path folder, Feedback feedback) {
    List<BidsRecording> present =
        recordings.stream().filter(recording -> hasContent(recording.file())).toList();
    String absent =
        folder
            + ": "
            + (recordings.size() - present.size())
            + " of its "
            + recordings.size()
            + " recordings are empty or not downloaded";
    if (present.isEmpty()) {
      throw new InputException(absent + "; with DataLad, run 'datalad get'");
    }
    if (present.size() < recordings.size()) {
      feedback.warn(absent + ", and are left out");
    }
    return present;
  }

  private static boolean hasContent(Path file) {
    return file.toFile().length() > 0
        && Stream.of(".eeg", ".fdt")
            .map(data -> file.resolveSibling(Companions.stem(file) + data))
            .noneMatch(
                data ->
                    Files.exists(data, LinkOption.NOFOLLOW_LINKS) && data.toFile().length() == 0);
  }
}
