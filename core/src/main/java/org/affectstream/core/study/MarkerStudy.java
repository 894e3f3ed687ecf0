package org.affectstream.core.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.bids.BidsName;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;
import org.jspecify.annotations.Nullable;

/**
 * Makes a study's rows from the markers in recordings.
 *
 * @param labels the label of each marker code
 * @param valences of those labels that have one
 * @param from seconds from a marker to its trial's start
 * @param to likewise to its end; null for the marker's own length, or else up to the next marker
 */
public record MarkerStudy(
    Map<String, String> labels, Map<String, Double> valences, double from, @Nullable Double to) {
  /** Makes no trials. */
  public static final MarkerStudy NONE = new MarkerStudy(Map.of(), Map.of(), 0, null);

  private static final int TEXTS_SHOWN = 15;

  public MarkerStudy {
    if (!Double.isFinite(from) || (to != null && !(to > from && Double.isFinite(to)))) {
      throw new InputException("--from (" + from + " s) must be before --to (" + to + " s)");
    }
    labels.values().forEach(label -> Limits.checkId("label", label));
    for (var valence : valences.entrySet()) {
      if (!labels.containsValue(valence.getKey()) || !(Math.abs(valence.getValue()) <= 1)) {
        throw new InputException(
            "--valence "
                + valence.getKey()
                + "="
                + valence.getValue()
                + ": needs one of the labels, and a number from -1 to 1");
      }
    }
    labels = Collections.unmodifiableMap(new LinkedHashMap<>(labels));
    valences = Map.copyOf(valences);
  }

  /** Reads CODE=LABEL pairs. A code may itself hold an equals sign, so the last one divides. */
  public static Map<String, String> labelsOf(List<String> markers) {
    Map<String, String> labels = new LinkedHashMap<>();
    for (String marker : markers) {
      int equals = marker.lastIndexOf('=');
      if (equals < 1 || equals == marker.length() - 1) {
        throw new InputException("--marker must be CODE=LABEL, got '" + marker + "'");
      }
      if (labels.put(marker.substring(0, equals), marker.substring(equals + 1).strip()) != null) {
        throw new InputException(
            "--marker gives the code '" + marker.substring(0, equals) + "' twice");
      }
    }
    return labels;
  }

  /** The trials of all the files; each must have one. */
  public List<StudyEntry> entries(
      List<Path> files,
      Function<Path, String> participantOf,
      ReadOptions options,
      Feedback feedback) {
    List<StudyEntry> entries = new ArrayList<>();
    for (int f = 0; f < files.size(); f++) {
      Path file = files.get(f);
      String participant = Limits.checkId("participant", participantOf.apply(file));
      RecordingSummary summary = summaryOf(file, options, feedback);
      entries.addAll(trials(summary, new ReadContext(file, options, feedback), participant));
      feedback.progress("Reading markers", f + 1, files.size());
    }
    labels.forEach(
        (code, label) -> {
          if (entries.stream().noneMatch(entry -> entry.label().equals(label))) {
            feedback.warn("no trial has the marker " + InputFiles.quote(code));
          }
        });
    return entries;
  }

  /**
   * In BIDS, a table of events stands in for the file's own markers, unless those are asked for.
   */
  private RecordingSummary summaryOf(Path file, ReadOptions options, Feedback feedback) {
    RecordingSummary summary = RecordingSummary.of(Recordings.source(file, options), feedback);
    if (labelsIn(summary) == Set.copyOf(labels.values()).size()
        || BidsName.of(file).filter(BidsName::isRecording).isEmpty()) {
      return summary;
    }
    RecordingSummary alone = RecordingSummary.of(Recordings.alone(file, options), Feedback.NONE);
    return labelsIn(alone) > labelsIn(summary) ? alone : summary;
  }

  private long labelsIn(RecordingSummary summary) {
    return summary.annotations().stream()
        .map(Annotation::text)
        .distinct()
        .flatMap(text -> labelOf(text).stream())
        .distinct()
        .count();
  }

  private List<StudyEntry> trials(
      RecordingSummary summary, ReadContext context, String participant) {
    List<StudyEntry> trials = new ArrayList<>();
    List<Annotation> markers = summary.annotations();
    TrialSpans spans = new TrialSpans(summary, context);
    boolean matched = false;
    for (int m = 0; m < markers.size(); m++) {
      Optional<String> label = labelOf(markers.get(m).text());
      if (label.isPresent()) {
        matched = true;
        StudyEntry entry =
            StudyEntry.of(context.file(), context.options(), participant, label.get())
                .withValence(valences.get(label.get()));
        spans.of(m, from, to).ifPresent(span -> trials.add(entry.during(span.start(), span.end())));
      }
    }
    if (trials.isEmpty()) {
      throw context.refusal(
          matched
              ? "no marker's trial lies within the recording; change --from or --to"
              : "has none of the markers "
                  + shown(labels.keySet().stream())
                  + "; "
                  + (markers.isEmpty()
                      ? "it has no markers within its signal"
                      : "its markers are " + shown(markers.stream().map(Annotation::text))));
    }
    return trials;
  }

  /**
   * By the whole text; or else, as in "Stimulus/S 12", by what follows its type or by that number.
   */
  public Optional<String> labelOf(String text) {
    String whole = plain(text);
    String description = whole.substring(whole.indexOf('/') + 1);
    String number = whole.startsWith("stimulus/s") ? description.substring(1) : whole;
    return Stream.of(whole, description, number)
        .flatMap(
            spelling ->
                labels.entrySet().stream().filter(code -> plain(code.getKey()).equals(spelling)))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  private static String plain(String code) {
    return code.replace(" ", "").toLowerCase(Locale.ROOT).replaceFirst("^(\\d++)\\.0++$", "$1");
  }

  private static String shown(Stream<String> texts) {
    List<String> distinct = texts.distinct().limit(TEXTS_SHOWN + 1).map(InputFiles::quote).toList();
    return distinct.size() > TEXTS_SHOWN
        ? String.join(", ", distinct.subList(0, TEXTS_SHOWN)) + " and more"
        : String.join(", ", distinct);
  }
}
