package org.affectstream.core.recording.table;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.recording.Unit;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.Lines;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.jspecify.annotations.Nullable;

/**
 * What the .info file beside an .easy file says of the EEG.
 *
 * @param channels how many; 0 if it does not say
 * @param rate in Hz; NaN if it does not say
 * @param unit null if it gives none that is known
 * @param labels of the EEG's channels, by their numbers from 1
 */
record NeuroelectricsInfo(
    int channels, double rate, @Nullable Unit unit, NavigableMap<Integer, String> labels) {
  private static final int MOST_LINES = 10_000;
  private static final Pattern CHANNEL = Pattern.compile("channel([1-9]\\d{0,2})");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,6}(?:[.,]\\d{1,12})?");

  /** Empty if there is no such file, or it is another program's. */
  static Optional<NeuroelectricsInfo> beside(Path easy) {
    return Companions.beside(easy, Companions.stem(easy) + ".info")
        .filter(file -> !file.equals(easy))
        .map(NeuroelectricsInfo::read)
        .filter(info -> info.channels() > 0 || !Double.isNaN(info.rate()));
  }

  private static NeuroelectricsInfo read(Path file) {
    Map<String, String> values = new HashMap<>();
    NavigableMap<Integer, String> labels = new TreeMap<>();
    try (Lines lines = new Lines(file)) {
      // The stimulation's electrodes are listed in the same way, further down.
      boolean inMontage = false;
      while (lines.number() < MOST_LINES && lines.next()) {
        String[] parts = lines.text().split(":", 2);
        String key = Row.key(parts[0]);
        String value = parts.length == 2 ? parts[1].strip() : "";
        Matcher channel = CHANNEL.matcher(key);
        if (channel.matches() && (inMontage || !values.containsKey("eegmontage"))) {
          labels.putIfAbsent(Integer.parseInt(channel.group(1)), value);
        } else if (!key.isEmpty()) {
          inMontage = key.equals("eegmontage");
          values.putIfAbsent(key, value);
        }
      }
    }
    return new NeuroelectricsInfo(
        (int) number(values.get("numberofeegchannels")),
        number(values.get("eegsamplingrate")),
        Unit.find(values.getOrDefault("eegunits", "")).orElse(null),
        labels);
  }

  private static double number(@Nullable String value) {
    Matcher number = NUMBER.matcher(value == null ? "" : value);
    return number.lookingAt() ? NumberText.parse(number.group()) : Double.NaN;
  }
}
