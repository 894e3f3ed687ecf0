package org.affectstream.core.recording.reading;

import java.util.List;
import java.util.function.IntFunction;
import org.affectstream.core.recording.Annotation;

/** Turns the level of a recording's trigger lines into markers: one for each change to a code. */
public final class TriggerLines {
  private static final int UNKNOWN = -1;

  private final ReadContext context;
  private final List<Annotation> annotations;
  private final IntFunction<String> texts;
  private int before = UNKNOWN;
  private int level = UNKNOWN;

  /** Where the level began, until the next sample shows whether it stays; otherwise -1. */
  private long changedAt = -1;

  /** The markers are added to the annotations, each with the text of its code. */
  public TriggerLines(
      ReadContext context, List<Annotation> annotations, IntFunction<String> texts) {
    this.texts = texts;
    this.context = context;
    this.annotations = annotations;
  }

  /**
   * Whether a code that lasts one sample is only a step between those around it. The lines of a
   * port do not all switch at the same instant, so some bits can have changed and others not yet.
   */
  public static boolean isPassing(int before, int code, int after) {
    return code != before && code != after && ((code ^ before) & (code ^ after)) == 0;
  }

  /** Tells the user of a code that {@link #isPassing} has set aside. */
  public static void warnOfPassing(
      ReadContext context, String place, int before, int code, int after) {
    context.warn(
        "passing trigger codes",
        place,
        "the trigger code "
            + code
            + " lasts one sample on the way from "
            + before
            + " to "
            + after
            + ", so it is no marker");
  }

  /** Takes the code, 0 or more, of the trigger signal's next sample. The first is no change. */
  public void accept(long sample, int code) {
    if (changedAt >= 0 && isPassing(before, level, code)) {
      warnOfPassing(context, "sample " + changedAt, before, level, code);
      changedAt = -1;
    }
    mark();
    if (code != level) {
      changedAt = code != 0 && level != UNKNOWN ? sample : -1;
      before = level;
      level = code;
    }
  }

  /** At the end, or before a seek, after which the level so far says nothing. */
  public void finish() {
    mark();
    level = UNKNOWN;
  }

  private void mark() {
    if (changedAt >= 0) {
      context.annotate(annotations, new Annotation(changedAt, 0, texts.apply(level)));
      changedAt = -1;
    }
  }
}
