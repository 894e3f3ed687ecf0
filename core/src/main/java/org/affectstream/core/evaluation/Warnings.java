package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.affectstream.core.base.Feedback;

/**
 * Passes each warning on once, and keeps them for the result. The files of a study tend to share
 * their oddities, so warnings that differ only in the place before the first colon are folded.
 */
final class Warnings implements Feedback {
  private static final String COLON = ": ";

  private final Feedback next;
  private final Map<String, SortedSet<String>> placesByText = new TreeMap<>();
  private final Map<String, List<String>> heldBack = new TreeMap<>();

  Warnings(Feedback next) {
    this.next = next;
  }

  @Override
  public synchronized void warn(String message) {
    int colon = Math.max(0, message.indexOf(COLON));
    String place = message.substring(0, colon);
    String text = message.substring(colon);
    SortedSet<String> places = placesByText.computeIfAbsent(text, unused -> new TreeSet<>());
    if (!places.add(place)) {
      return;
    }
    if (places.size() == 1) {
      next.warn(message);
    } else {
      heldBack.computeIfAbsent(text, unused -> new ArrayList<>()).add(place);
    }
  }

  @Override
  public void progress(String task, long done, long total) {
    next.progress(task, done, total);
  }

  /** Passes on what was folded since the last call. */
  synchronized void flush() {
    heldBack.forEach(
        (text, places) -> next.warn("likewise " + named(new TreeSet<>(places)) + text));
    heldBack.clear();
  }

  /** Sorted, since threads give them in any order. */
  synchronized List<String> all() {
    flush();
    return placesByText.entrySet().stream()
        .map(entry -> named(entry.getValue()) + entry.getKey())
        .sorted()
        .toList();
  }

  private static String named(SortedSet<String> places) {
    return places.size() == 1
        ? places.first()
        : Words.some(places.stream().map(Words::lastSegment).toList());
  }
}
