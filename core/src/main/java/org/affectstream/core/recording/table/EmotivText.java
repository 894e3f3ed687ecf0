package org.affectstream.core.recording.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.reading.SiteLabels;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.recording.text.TextTable;
import org.affectstream.core.signal.Site;

/** The CSV exports of EmotivPRO: a line of key:value pairs, then the columns' names. */
final class EmotivText implements TableDialect {
  private static final Pattern RATE =
      Pattern.compile("(?i)sampling(?: rate)? *: *(?:[^,:]{0,80}?eeg_)?(\\d{1,5})");
  private static final Pattern LABELS = Pattern.compile("(?i)labels *:([^,;\t]+)");

  /** Band powers and performance metrics. */
  private static final Pattern DERIVED = Pattern.compile("(POW|PM)\\.\\w+\\.\\w+");

  private static final String NO_EEG =
      "is from EmotivPRO, but has no raw EEG: no column such as EEG.AF3 is there; export it again with the EEG stream, for which EmotivPRO needs a licence";

  @Override
  public Optional<Columns> columnsOf(TextTable table, ReadContext context) {
    List<Row> head = table.head();
    for (int r = 0; r + 1 < head.size(); r++) {
      String pairs = String.join(",", head.get(r).cells());
      if (pairs.toLowerCase(Locale.ROOT).matches("(?s)title *:.*(sampling|headset type).*")) {
        Columns columns = columns(names(head.get(r), pairs, head.get(r + 1)));
        if (columns.signals.isEmpty()) {
          throw context.refusal(NO_EEG);
        }
        Matcher rate = RATE.matcher(pairs);
        columns.statedRate = rate.find() ? Integer.parseInt(rate.group(1)) : Double.NaN;
        return Optional.of(columns);
      }
      Row names = head.get(r);
      if (names.cells().stream().anyMatch(DERIVED.asMatchPredicate())
          && names.cells().stream().noneMatch(SiteLabels::isElectrode)
          && context.options().channels().isEmpty()) {
        throw context.refusal(NO_EEG);
      }
    }
    return Optional.empty();
  }

  /** Older exports list the names among the pairs. */
  private static Row names(Row first, String pairs, Row second) {
    Matcher labels = LABELS.matcher(pairs);
    return labels.find() && second.isNumber(0)
        ? new Row(
            first.line(), List.of(labels.group(1).strip().split(" +", -1)), first.decimalMark())
        : second;
  }

  private static Columns columns(Row names) {
    Columns columns = Columns.under("EmotivPRO", names);
    List<Optional<Site>> sites = SiteLabels.sitesOf(names.cells());
    for (int c = 0; c < names.width(); c++) {
      if (sites.get(c).isPresent()
          || (SiteLabels.isElectrode(names.text(c))
              && !SiteLabels.isOtherSignal(names.text(c))
              && names.text(c).matches(".*\\d.?"))) {
        columns.signals.add(new Signal(c, names.text(c), ""));
        columns.required = c + 1;
      }
    }
    columns.time = names.indexOf("Timestamp");
    columns.counter = names.indexOf("EEG.Counter", "Counter");
    columns.markers.addAll(Columns.matching(names, "markervalueint|marker"));
    columns.levels.addAll(Columns.matching(names, "(eeg)?markerhardware"));
    columns.unit = Unit.MICROVOLT;
    return columns;
  }
}
