package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.StudyEntry;

/** SEED-V: 16 people, 3 continuous recordings each, 15 film clips; five emotions. */
final class SeedV implements Dataset {
  /** A recording's clips: their classes' codes, and their seconds from the file's start. */
  private record Schedule(String codes, List<Integer> starts, List<Integer> ends) {}

  private static final List<Emotion> BY_CODE =
      List.of(Emotion.DISGUST, Emotion.FEAR, Emotion.SAD, Emotion.NEUTRAL, Emotion.HAPPY);
  private static final List<Schedule> SCHEDULES =
      List.of(
          new Schedule(
              "413204132041320",
              List.of(
                  30, 132, 287, 555, 773, 982, 1271, 1628, 1730, 2025, 2227, 2435, 2667, 2932,
                  3204),
              List.of(
                  102, 228, 524, 742, 920, 1240, 1568, 1697, 1994, 2166, 2401, 2607, 2901, 3172,
                  3359)),
          new Schedule(
              "213044032134120",
              List.of(
                  30, 299, 548, 646, 836, 1000, 1091, 1392, 1657, 1809, 1966, 2186, 2333, 2490,
                  2741),
              List.of(
                  267, 488, 614, 773, 967, 1059, 1331, 1622, 1777, 1908, 2153, 2302, 2428, 2709,
                  2817)),
          new Schedule(
              "213044032134120",
              List.of(
                  30, 353, 478, 674, 825, 908, 1200, 1346, 1451, 1711, 2055, 2307, 2457, 2726,
                  2888),
              List.of(
                  321, 418, 643, 764, 877, 1147, 1284, 1418, 1679, 1996, 2275, 2425, 2664, 2857,
                  3066)));

  @Override
  public String name() {
    return "seed-v";
  }

  @Override
  public int people() {
    return 16;
  }

  @Override
  public List<StudyEntry> entries(Path folder, Feedback feedback) {
    List<Path> files = files(folder, feedback);
    List<StudyEntry> entries = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      entries.addAll(entriesOf(files.get(f), feedback));
      feedback.progress("Checking files", f + 1, files.size());
    }
    return entries;
  }

  /**
   * One recording comes twice. Its repaired copy is said to lack channels, so the original goes
   * first.
   */
  private static List<Path> files(Path folder, Feedback feedback) {
    List<Path> files = new ArrayList<>(DatasetFiles.named(folder, "\\d{1,3}_[123]_\\d{8}\\.cnt"));
    for (Path repaired : DatasetFiles.named(folder, "\\d{1,3}_[123]_\\d{8}_repaired\\.cnt")) {
      if (files.stream().anyMatch(file -> recordingOf(file).equals(recordingOf(repaired)))) {
        feedback.warn(
            repaired
                + ": is a second copy of a recording, and is left out; to use it, move the original away");
      } else {
        files.add(repaired);
      }
    }
    if (files.isEmpty()) {
      boolean features = !DatasetFiles.named(folder, ".*\\.npz").isEmpty();
      throw new InputException(
          folder
              + (features
                  ? ": holds features as Python pickles, not signal"
                  : ": has no files named like 1_1_20180804.cnt")
              + "; give the folder EEG_raw");
    }
    DatasetFiles.checkDistinct(files, SeedV::recordingOf);
    return files;
  }

  private static String recordingOf(Path file) {
    return DatasetFiles.participantOf(file) + "/" + DatasetFiles.numbersIn(file)[1];
  }

  private static List<StudyEntry> entriesOf(Path file, Feedback feedback) {
    ReadOptions options = optionsFor(file, feedback);
    double seconds = secondsOf(Recordings.source(file, options), feedback);
    int recording = DatasetFiles.numbersIn(file)[1];
    Schedule schedule = SCHEDULES.get(recording - 1);
    List<Emotion> emotions = Emotion.decode(schedule.codes(), BY_CODE);
    List<StudyEntry> entries =
        IntStream.range(0, emotions.size())
            .filter(clip -> schedule.ends().get(clip) <= seconds)
            .mapToObj(
                clip ->
                    emotions
                        .get(clip)
                        .entry(file, options, recording, clip + 1)
                        .during(schedule.starts().get(clip), schedule.ends().get(clip)))
            .toList();
    String length = file + ": lasts " + NumberText.plain(seconds, 1) + " s, ";
    if (entries.isEmpty()) {
      throw new InputException(
          length + "but its first trial ends at " + schedule.ends().get(0) + " s");
    }
    if (entries.size() < emotions.size()) {
      feedback.warn(length + "so only its first " + entries.size() + " trials are imported");
    }
    return entries;
  }

  /** Chooses the 62 scalp sites, and 32 bits where the header leaves the width in doubt. */
  private static ReadOptions optionsFor(Path file, Feedback feedback) {
    ReadOptions options = ReadOptions.NONE;
    List<Site> sites;
    try {
      sites = sitesOf(Recordings.source(file, options));
    } catch (InputException inDoubt) {
      options = options.withBits(32);
      sites = sitesOf(Recordings.source(file, options));
    }
    List<Site> wanted = SeedFiles.SITES.stream().map(Site::of).toList();
    List<Site> present = wanted.stream().filter(sites::contains).toList();
    if (present.isEmpty()) {
      throw new InputException(file + ": has none of SEED-V's 62 sites");
    }
    if (present.size() < wanted.size()) {
      feedback.warn(
          file
              + ": lacks "
              + Site.join(wanted.stream().filter(site -> !present.contains(site)).toList()));
    }
    return options.withChannels(present.stream().map(Site::name).toList());
  }

  private static List<Site> sitesOf(RecordingSource source) {
    try (Recording recording = source.open(Feedback.NONE)) {
      return recording.info().layout().sites();
    }
  }

  private static double secondsOf(RecordingSource source, Feedback feedback) {
    try (Recording recording = source.open(feedback)) {
      recording.skipTo(Long.MAX_VALUE);
      long end = 0;
      for (SampleBlock block; (block = recording.next()) != null; ) {
        end = block.endSample();
      }
      return end / recording.info().layout().rate();
    }
  }
}
