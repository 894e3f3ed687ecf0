package org.affectstream.core.recording.edf;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.recording.text.Encodings;

/**
 * One of the time-stamped annotation lists of EDF+: an onset, perhaps a duration, and texts.
 *
 * @param onset seconds after the header's time
 * @param duration seconds; 0 if none is given
 * @param texts the first is empty in the list that gives a record's own start
 */
record TimedTexts(double onset, double duration, List<String> texts) {
  static final char AFTER_TEXT = 0x14;

  private static final Pattern TIMING =
      Pattern.compile("([+-]\\d{1,12}(?:\\.\\d*+)?)(?:\\x15(\\d{0,12}(?:\\.\\d++)?))?");

  /** The lists in one record's share of an annotation signal; each damaged one runs the action. */
  static List<TimedTexts> parse(byte[] bytes, int from, int to, Runnable onDamage) {
    List<TimedTexts> lists = new ArrayList<>();
    for (int start = from; start < to; start++) {
      int end = start;
      while (end < to && bytes[end] != 0) {
        end++;
      }
      if (end > start && !add(lists, Encodings.decode(bytes, start, end))) {
        onDamage.run();
      }
      start = end;
    }
    return lists;
  }

  boolean keepsTime() {
    return texts.isEmpty() || texts.get(0).isEmpty();
  }

  private static boolean add(List<TimedTexts> lists, String text) {
    String[] parts = text.split(String.valueOf(AFTER_TEXT), -1);
    List<String> texts = null;
    for (int i = 0; i < parts.length - 1; i++) {
      Matcher timing = TIMING.matcher(parts[i]);
      // Some writers leave out the zero between lists: a time with a text on each side starts one.
      if ((texts == null || (!texts.isEmpty() && i + 2 < parts.length)) && timing.matches()) {
        texts = new ArrayList<>();
        String duration = timing.group(2);
        lists.add(
            new TimedTexts(
                Double.parseDouble(timing.group(1)),
                duration == null || duration.isEmpty() ? 0 : Double.parseDouble(duration),
                texts));
      } else if (texts == null) {
        return false;
      } else {
        texts.add(parts[i]);
      }
    }
    return texts != null || text.isBlank();
  }
}
