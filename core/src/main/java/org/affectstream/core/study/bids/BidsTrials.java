package org.affectstream.core.study.bids;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.bids.BidsEvents;
import org.affectstream.core.recording.bids.OwnColumns;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.study.StudyEntry;
import org.affectstream.core.study.Trial;
import org.affectstream.core.study.TrialSpans;

/** Makes the study's rows of one recording. */
final class BidsTrials {
  /** The label of trials that are chosen by their ratings alone. */
  private static final String RATED = "rated";

  private final BidsRecording recording;
  private final BidsChoice choice;
  private final ReadContext context;
  private final List<BidsEvents.Event> events;

  /** Whether this program exported it, and so has said which events are trials. */
  private final boolean own;

  private final List<String> ratings;

  BidsTrials(BidsRecording recording, BidsChoice choice, ReadOptions options, Feedback feedback) {
    this.recording = recording;
    this.choice = choice;
    this.context = new ReadContext(recording.file(), options, feedback);
    this.events = recording.rows();
    this.own = recording.hasColumn(OwnColumns.KIND);
    this.ratings =
        own && choice.ratings().isEmpty()
            ? recording.columns().stream().filter(name -> name.endsWith(OwnColumns.RATING)).toList()
            : choice.ratings();
  }

  /** The recording is read only if something in it is wanted. */
  List<StudyEntry> entries() {
    if (choice.baselines().stream().anyMatch(this::isMetByAll)) {
      return List.of(whole(Trial.BASELINE));
    }
    boolean labelsAll =
        !choice.label().isEmpty()
            && !recording.hasColumn(choice.label())
            && choice.filters().stream().noneMatch(filter -> recording.hasColumn(filter.column()));
    List<String> labels = labels(labelsAll);
    List<StudyEntry> entries =
        new ArrayList<>(labels.stream().allMatch(String::isEmpty) ? List.of() : ofEvents(labels));
    if (labelsAll && choice.admits(this::isMetByAll)) {
      choice.labelOf(recording.trait(choice.label())).ifPresent(label -> entries.add(whole(label)));
    }
    return entries;
  }

  private boolean isMetByAll(BidsChoice.Condition condition) {
    return !recording.hasColumn(condition.column())
        && condition.isMetBy(recording.trait(condition.column()));
  }

  /** Shape [events]; empty for an event that makes no row. */
  private List<String> labels(boolean onlyBaselines) {
    Function<BidsEvents.Event, String> values = recording.values(choice.label());
    Function<BidsEvents.Event, String> kinds = recording.values(OwnColumns.KIND);
    List<Function<BidsEvents.Event, String>> rated =
        ratings.stream().map(recording::values).toList();
    Map<BidsChoice.Condition, Predicate<BidsEvents.Event>> tests = new HashMap<>();
    List<String> labels = new ArrayList<>();
    for (BidsEvents.Event event : events) {
      Predicate<BidsChoice.Condition> met =
          condition ->
              tests.computeIfAbsent(condition, unused -> condition.in(recording)).test(event);
      boolean isRest = choice.baselines().stream().anyMatch(met);
      boolean onlyNote =
          own
              && choice.markers().labels().isEmpty()
              && !kinds.apply(event).equals(OwnColumns.TRIAL);
      if (isRest || onlyBaselines || onlyNote || !choice.admits(met)) {
        labels.add(isRest ? Trial.BASELINE : "");
      } else if (choice.label().isEmpty()) {
        labels.add(rated.stream().allMatch(rating -> rating.apply(event).isEmpty()) ? "" : RATED);
      } else {
        labels.add(
            choice
                .labelOf(values.apply(event))
                .map(label -> label.equalsIgnoreCase(Trial.BASELINE) ? Trial.BASELINE : label)
                .orElse(""));
      }
    }
    return labels;
  }

  private List<StudyEntry> ofEvents(List<String> labels) {
    RecordingSummary summary = summary();
    TrialSpans trials = new TrialSpans(summary, context);
    TrialSpans rests = new TrialSpans(summary, context);
    Function<BidsEvents.Event, String> valences = recording.values(OwnColumns.VALENCE);
    List<StudyEntry> entries = new ArrayList<>();
    for (int e = 0, next; e < summary.annotations().size(); e = next) {
      next = e + 1;
      while (next < events.size() && labels.get(next).isEmpty()) {
        next++;
      }
      String label = labels.get(e);
      if (label.equals(Trial.BASELINE)) {
        rests
            .of(e, 0, null)
            .ifPresent(span -> entries.add(entry(label).during(span.start(), span.end())));
      } else if (!label.isEmpty()) {
        checkLabel(label, events.get(e));
        // A rating is often an event of its own, after the stimulus that it is about.
        StudyEntry entry = rated(label, events.subList(e, own ? e + 1 : next));
        double stated = own ? NumberText.parse(valences.apply(events.get(e))) : Double.NaN;
        StudyEntry valenced =
            entry.valence() == null && Math.abs(stated) <= 1 ? entry.withValence(stated) : entry;
        trials
            .of(e, choice.markers().from(), choice.markers().to())
            .ifPresent(span -> entries.add(valenced.during(span.start(), span.end())));
      }
    }
    return entries;
  }

  private void checkLabel(String label, BidsEvents.Event event) {
    try {
      Limits.checkId("label", label);
    } catch (InputException e) {
      throw context.refusal(
          "line " + event.row().line() + " of its events.tsv",
          e.getMessage() + "; --marker chooses the values that count");
    }
  }

  /** With the table's events as its only markers, in their order. */
  private RecordingSummary summary() {
    RecordingSource source = Recordings.source(recording.file(), context.options());
    RecordingSummary read = RecordingSummary.of(source, context.feedback());
    try (Recording open = source.open(Feedback.NONE)) {
      return new RecordingSummary(
          read.info(),
          read.samples(),
          read.gaps(),
          Objects.requireNonNull(recording.events()).within(open, Feedback.NONE).stream()
              .map(event -> event.in(open))
              .toList());
    }
  }

  private StudyEntry whole(String label) {
    // Opening it shows now, and not in the middle of training, whether it can be read.
    Recordings.source(recording.file(), context.options()).open(context.feedback()).close();
    return label.equals(Trial.BASELINE) ? entry(label) : rated(label, events);
  }

  private StudyEntry entry(String label) {
    try {
      return StudyEntry.of(
          recording.file(),
          context.options(),
          Limits.checkId("participant", recording.participant()),
          Limits.checkId("label", label));
    } catch (InputException e) {
      throw context.refusal(String.valueOf(e.getMessage()));
    }
  }

  /** With each rating from the first of these events that has it. */
  private StudyEntry rated(String label, List<BidsEvents.Event> among) {
    List<StudyEntry.Note> notes = new ArrayList<>();
    for (String column : ratings) {
      String value =
          among.stream()
              .map(recording.values(column))
              .filter(cell -> !cell.isEmpty())
              .findFirst()
              .orElse(recording.trait(column));
      double number = NumberText.parse(value);
      // The ending keeps a rating from 1 to 9 apart from the study's own columns, such as valence.
      notes.add(
          new StudyEntry.Note(
              Row.key(column).endsWith("rating") ? column : column + OwnColumns.RATING,
              Double.isFinite(number) ? NumberText.plain(number) : value));
    }
    return entry(label).withValence(choice.valences().get(label)).withTrial("", notes);
  }
}
