package org.affectstream.core.study.bids;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.affectstream.core.recording.bids.BidsEvents;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;

/** Lists the columns of a BIDS folder and their values, for the user to choose among. */
public final class BidsColumns {
  private static final int VALUES_SHOWN = 12;

  private BidsColumns() {}

  /** As lines of text. */
  public static List<String> of(List<BidsRecording> recordings) {
    Map<String, Map<String, Long>> ofEvents = new LinkedHashMap<>();
    Map<String, Map<String, Long>> ofRecordings = new LinkedHashMap<>();
    for (BidsRecording recording : recordings) {
      recording.traits().forEach((name, value) -> count(ofRecordings, name, value));
      for (String column : recording.columns()) {
        Function<BidsEvents.Event, String> values = recording.values(column);
        recording.rows().forEach(event -> count(ofEvents, column, values.apply(event)));
      }
    }
    List<String> lines = new ArrayList<>();
    lines.add("Recordings    " + recordings.size());
    lines.add(
        "Participants  " + recordings.stream().map(BidsRecording::participant).distinct().count());
    lines.add(ofEvents.isEmpty() ? "There are no events" : "Columns of the events");
    ofEvents.forEach((name, counts) -> lines.add(line(name, counts)));
    lines.add("Columns of whole recordings");
    ofRecordings.forEach((name, counts) -> lines.add(line(name, counts)));
    return lines;
  }

  private static void count(Map<String, Map<String, Long>> columns, String name, String value) {
    Map<String, Long> counts = columns.computeIfAbsent(name, unused -> new TreeMap<>());
    if (!value.isEmpty()) {
      counts.merge(value, 1L, Long::sum);
    }
  }

  private static String line(String name, Map<String, Long> counts) {
    DoubleSummaryStatistics numbers =
        counts.keySet().stream().mapToDouble(NumberText::parse).summaryStatistics();
    String values;
    if (counts.size() > VALUES_SHOWN && Double.isFinite(numbers.getSum())) {
      values =
          counts.size()
              + " different numbers from "
              + NumberText.plain(numbers.getMin(), 4)
              + " to "
              + NumberText.plain(numbers.getMax(), 4);
    } else {
      values =
          counts.entrySet().stream()
              .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
              .limit(VALUES_SHOWN)
              .map(value -> InputFiles.quote(value.getKey()) + " (" + value.getValue() + ")")
              .collect(
                  Collectors.joining(
                      ", ",
                      "",
                      counts.size() > VALUES_SHOWN
                          ? " and " + (counts.size() - VALUES_SHOWN) + " more"
                          : ""));
    }
    return String.format(Locale.ROOT, "  %-18s %s", name, counts.isEmpty() ? "always n/a" : values);
  }
}
