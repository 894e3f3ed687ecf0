package org.affectstream.core.recording.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.reading.Cadence;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.reading.Signal;
import org.affectstream.core.recording.reading.StampedRecording;
import org.affectstream.core.recording.reading.StampedSample;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.TextTable;
import org.affectstream.core.signal.Channel;

/** Recordings in text, in any of the known dialects. It takes whatever no other format does. */
public final class TableFormat implements RecordingFormat {
  /** The first that fits is used, so the plain table comes last. */
  private static final List<TableDialect> DIALECTS =
      List.of(
          new OpenBciText(),
          new MindMonitorText(),
          new MuseLslText(),
          new EmotivText(),
          new OpenVibeText(),
          new NeuroelectricsText(),
          new UnicornText(),
          new BrainFlowText(),
          new PlainTable());

  private static final String EXPECTED =
      "a recording in a known format (EDF, BDF, BrainVision, XDF, EEGLAB, FIF, GDF, EGI simple binary, Neuroscan CNT, or text with a row for each sample)";

  /** Loss only lowers a measured rate; this much above the usual one, the device was set faster. */
  private static final double FASTER_MODE = 1.5;

  /** No EEG stays below this many microvolts, and all EEG stays below this many volts. */
  private static final double FAINTEST_PEAK = 0.01;

  @Override
  public boolean recognises(String head) {
    return true;
  }

  @Override
  public Recording open(ReadContext context) {
    TextTable table = TextTable.open(context.file(), EXPECTED, context.feedback());
    Columns columns =
        DIALECTS.stream()
            .flatMap(dialect -> dialect.columnsOf(table, context).stream())
            .findFirst()
            .orElseThrow(() -> context.refusal("has no rows of samples, so it is not " + EXPECTED));
    if (columns.names != null) {
      HeaderWidth.check(table, columns, columns.names, context);
    }
    List<EegSignal> eeg =
        withDeviceSites(ChannelChoice.of(context, columns.signals, columns.unit), columns);
    if (columns.names == null) {
      // The user knows better than a guess from the values what a column is.
      eeg.forEach(signal -> columns.levels.remove(Integer.valueOf(signal.index())));
    }
    List<StampedSample> first = firstSamples(context, table, columns, eeg);
    checkUnit(context, columns, first);

    double[] counters = first.stream().mapToDouble(StampedSample::counter).toArray();
    double[] stamps = first.stream().mapToDouble(StampedSample::time).toArray();
    String timeName = columns.names == null ? "" : columns.names.text(columns.time);
    boolean inSeconds =
        columns.computedTimes
            || table.head().stream().anyMatch(row -> TimeCells.isClock(row, columns.time));
    double timeUnit =
        inSeconds ? 1 : TimeCells.unitOf(timeName, stamps, expectedRate(context, columns), context);
    Cadence cadence =
        columns.computedTimes
            ? Cadence.computed(columns.statedRate)
            : Cadence.of(Arrays.stream(stamps).map(stamp -> stamp * timeUnit).toArray(), counters);
    double rate = rate(context, columns, cadence);
    if (columns.time >= 0
        && Double.isNaN(cadence.period())
        && first.size() > rate
        && !context.options().ignoreClock()) {
      context.warn(
          "its time column does not advance, or is in a form that is not known, so gaps cannot be seen in it (--ignore-clock silences this)");
    }
    List<Channel> channels = eeg.stream().map(signal -> signal.channel(1)).toList();
    RecordingInfo info =
        context.info(
            columns.format,
            rate,
            channels,
            TimeCells.dateOf(stamps[0] * timeUnit),
            columns.simulated);
    return new StampedRecording(
        context, info, new TableSamples(context, table, columns, eeg, timeUnit), cadence);
  }

  private static List<EegSignal> withDeviceSites(List<EegSignal> eeg, Columns columns) {
    List<Integer> order = columns.signals.stream().map(Signal::index).toList();
    return eeg.stream()
        .map(
            signal ->
                signal.site() != null || order.indexOf(signal.index()) >= columns.sites.size()
                    ? signal
                    : new EegSignal(
                        signal.index(),
                        signal.label(),
                        columns.sites.get(order.indexOf(signal.index())),
                        signal.unit()))
        .toList();
  }

  private static List<StampedSample> firstSamples(
      ReadContext context, TextTable table, Columns columns, List<EegSignal> eeg) {
    List<StampedSample> first;
    try (TableSamples samples = new TableSamples(context.silent(), table, columns, eeg, 1)) {
      first = samples.take(Cadence.SAMPLES);
    }
    if (first.isEmpty()) {
      throw context.refusal("has a header but no whole row of samples");
    }
    return first;
  }

  private static void checkUnit(ReadContext context, Columns columns, List<StampedSample> first) {
    if (columns.unit != null
        || context.options().unit() != null
        || columns.signals.stream().anyMatch(signal -> !signal.unit().isEmpty())) {
      return;
    }
    double peak =
        first.stream()
            .flatMapToDouble(sample -> Arrays.stream(sample.values()))
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
    if (peak > 0 && peak < FAINTEST_PEAK) {
      throw context.refusal(
          "gives no unit, and its values (up to "
              + NumberText.plain(peak)
              + ") are too small for microvolts; give --unit V, or the right one");
    }
  }

  /** The rate that is known without the time column; NaN if none is. */
  private static double expectedRate(ReadContext context, Columns columns) {
    Double given = context.options().rate();
    if (!Double.isNaN(columns.statedRate)) {
      return columns.statedRate;
    }
    return given != null
        ? given
        : columns.deviceRates.isEmpty() ? Double.NaN : columns.deviceRates.get(0);
  }

  private static double rate(ReadContext context, Columns columns, Cadence cadence) {
    Double given = context.options().rate();
    if (!Double.isNaN(columns.statedRate)) {
      return context.statedRate(columns.statedRate);
    }
    double measured = context.options().ignoreClock() ? Double.NaN : cadence.rate();
    if (measured < TimeCells.LOWEST_HZ && !columns.whenSlow.isEmpty()) {
      throw context.refusal(
          "has "
              + NumberText.plain(measured, 3)
              + " rows a second, too few for EEG: "
              + columns.whenSlow);
    }
    if (given != null) {
      return given;
    }
    if (measured < TimeCells.LOWEST_HZ) {
      throw context.refusal(
          "its time column advances at "
              + NumberText.plain(measured, 3)
              + " rows a second, too few for EEG; if the column is not in seconds, put its unit in its name, as in 'time (ms)', or give the rate with --rate");
    }
    if (columns.deviceRates.isEmpty()) {
      if (Double.isNaN(measured)) {
        throw context.refusal(
            "does not say how many samples it has a second; give --rate, or a 'rate' column in a study");
      }
      return measured;
    }
    int nearest =
        Collections.min(
            columns.deviceRates,
            Comparator.comparingDouble(rate -> cadence.span() > 1 ? Math.abs(rate - measured) : 0));
    if (cadence.span() > 1 && measured > FASTER_MODE * nearest) {
      return measured;
    }
    if (columns.rateIsGuess && (Double.isNaN(measured) || cadence.span() <= 1)) {
      context.warn("states no rate: " + nearest + " Hz is assumed; --rate says otherwise");
    }
    return nearest;
  }
}
