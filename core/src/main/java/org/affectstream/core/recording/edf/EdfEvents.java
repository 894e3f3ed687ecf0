package org.affectstream.core.recording.edf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.TriggerLines;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * What an EDF or BDF file's records hold besides EEG: their start times, annotations and triggers.
 */
final class EdfEvents {
  private static final int TRIGGER_BITS = 0xFFFF;
  private static final int CMS_IN_RANGE = 1 << 20;

  private final ReadContext context;
  private final EdfHeader header;
  private final double rate;
  private final List<EdfSignal> annotationSignals;
  private final @Nullable EdfSignal triggers;
  private final List<Annotation> annotations = new ArrayList<>();
  private final PriorityQueue<Gap> padding =
      new PriorityQueue<>(Comparator.comparingLong(Gap::sample));
  private final TriggerLines lines;
  private boolean warnedOfCms;

  EdfEvents(ReadContext context, EdfHeader header, double rate) {
    this.context = context;
    this.header = header;
    this.rate = rate;
    this.lines = new TriggerLines(context, annotations, Integer::toString);
    this.annotationSignals = header.signals().stream().filter(EdfSignal::holdsAnnotations).toList();
    this.triggers =
        header.signals().stream().filter(EdfSignal::holdsTriggers).findFirst().orElse(null);
  }

  /** The annotation lists of the record at that offset. */
  List<TimedTexts> listsOf(byte[] bytes, int offset, long record) {
    List<TimedTexts> lists = new ArrayList<>();
    for (EdfSignal signal : annotationSignals) {
      int from = offset + signal.offset();
      lists.addAll(
          TimedTexts.parse(
              bytes,
              from,
              from + signal.samples() * header.width(),
              () ->
                  context.warn(
                      "damaged annotations",
                      "record " + (record + 1),
                      "a damaged annotation is left out")));
    }
    return lists;
  }

  /** A record's start in seconds after the header's time; NaN if it does not say. */
  static double onsetOf(List<TimedTexts> lists) {
    return !lists.isEmpty() && lists.get(0).keepsTime() ? lists.get(0).onset() : Double.NaN;
  }

  /** Keeps the texts, given the onset of the file's first sample. */
  void annotate(List<TimedTexts> lists, double origin, long record) {
    for (TimedTexts list : lists) {
      double seconds = list.onset() - origin;
      for (String text : list.texts()) {
        // The header's time is whole seconds, so what is noted at 0 may precede the first sample.
        if (text.equals(EdfFormat.PADDING)
            && seconds * rate >= 1
            && padding.size() < ReadContext.ANNOTATIONS) {
          padding.add(new Gap(Math.round(seconds * rate), Math.round(list.duration() * rate)));
        } else if (!text.isBlank() && seconds > -1) {
          context.annotate(
              annotations,
              new Annotation(Math.max(0, Math.round(seconds * rate)), list.duration(), text));
        } else if (!text.isBlank()) {
          context.warn(
              "early annotations",
              "record " + (record + 1),
              "an annotation "
                  + NumberText.plain(-seconds, 3)
                  + " s before the first sample is left out");
        }
      }
    }
  }

  /** Keeps each change of the trigger lines to a code other than 0. */
  void trigger(byte[] bytes, int offset, long firstSample) {
    if (triggers == null) {
      return;
    }
    int[] words = new int[triggers.samples()];
    EdfRecording.decode(bytes, offset + triggers.offset(), header.width(), words, 0, words.length);
    double stride = rate / header.rateOf(triggers);
    for (int i = 0; i < words.length; i++) {
      lines.accept(firstSample + (long) (i * stride), codeOf(triggers, words[i]));
      if (!warnedOfCms
          && header.width() == 3
          && (words[i] & CMS_IN_RANGE) == 0
          && triggers.isBioSemiStatus()) {
        warnedOfCms = true;
        context.warn(
            "the amplifier reports its CMS electrode out of range at "
                + NumberText.plain((firstSample + i * stride) / rate, 3)
                + " s; the signal there may not be EEG");
      }
    }
  }

  /** BDF's codes are its low bits. EDF writers scale codes like any signal, unless it is Status. */
  private int codeOf(EdfSignal signal, int word) {
    if (header.width() == 3 || signal.isBioSemiStatus() || !Double.isFinite(signal.gain())) {
      return word & TRIGGER_BITS;
    }
    return (int)
            Math.round((word - signal.digitalMinimum()) * signal.gain() + signal.physicalMinimum())
        & TRIGGER_BITS;
  }

  /** The first padding met so far that ends after this sample; null if there is none. */
  @Nullable Gap paddingFrom(long sample) {
    while (!padding.isEmpty() && (padding.peek().end() <= sample || padding.peek().length() == 0)) {
      padding.remove();
    }
    return padding.peek();
  }

  /** At the end of the file, or before a seek. */
  void finishTriggers() {
    lines.finish();
  }

  List<Annotation> annotations() {
    return Collections.unmodifiableList(annotations);
  }
}
