package org.affectstream.core.recording.export;

import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.edf.EdfFormat;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;

/** Spells out the header of an EDF+ or BDF+ file. It names nobody. */
final class EdfHeaderText {
  private static final DateTimeFormatter FULL_DATE =
      DateTimeFormatter.ofPattern("dd-MMM-uuuu", Locale.US);
  private static final DateTimeFormatter DATE_AND_TIME =
      DateTimeFormatter.ofPattern("dd.MM.uuHH.mm.ss", Locale.ROOT);

  private final StringBuilder text = new StringBuilder();

  private EdfHeaderText() {}

  /** The start in UTC, if it is within the years that the header can hold. */
  static Optional<LocalDateTime> startOf(RecordingInfo info) {
    return Optional.ofNullable(info.start())
        .map(start -> LocalDateTime.ofInstant(start, ZoneOffset.UTC))
        .filter(start -> start.getYear() >= 1985 && start.getYear() <= 2084);
  }

  /** Unique, in ASCII, and no longer than the header allows. */
  static List<String> labels(Layout layout) {
    Set<String> labels = new LinkedHashSet<>();
    for (Channel channel : layout.channels()) {
      String ascii = channel.name().replaceAll("[^ -~]", "_").strip();
      String label = ascii.substring(0, Math.min(16, ascii.length()));
      for (int n = labels.size() + 1; label.isEmpty() || !labels.add(label); n++) {
        label = ascii.substring(0, Math.min(11, ascii.length())) + "#" + n;
      }
    }
    return List.copyOf(labels);
  }

  static byte[] of(
      RecordingSummary summary,
      EdfPlan plan,
      List<EdfScale> scales,
      int width,
      int annotationSamples) {
    String kind = width == 2 ? "EDF" : "BDF";
    Optional<LocalDateTime> start = startOf(summary.info());
    int count = scales.size() + 1;
    int top = (1 << (8 * width - 1)) - 1;
    EdfHeaderText header = new EdfHeaderText();
    header.field(8, width == 2 ? "0" : "\u00FFBIOSEMI");
    header.field(80, "X X X X");
    header.field(
        80,
        "Startdate "
            + start.map(FULL_DATE::format).orElse("X").toUpperCase(Locale.ROOT)
            + " X X affectstream"
            + (summary.info().simulated() ? " " + EdfFormat.SIMULATED : "")
            + (summary.gaps().isEmpty() ? "" : " " + EdfFormat.PADDED));
    header.field(16, start.map(DATE_AND_TIME::format).orElse("01.01.8500.00.00"));
    header.field(8, 256 * (count + 1));
    header.field(44, kind + (plan.discontinuous() ? "+D" : "+C"));
    header.field(8, plan.records());
    header.field(8, plan.seconds().toPlainString());
    header.field(4, count);
    header.column(16, labels(summary.info().layout()), label -> label, kind + " Annotations");
    header.field(80 * count, "");
    header.column(8, scales, EdfScale::unit, "");
    header.column(8, scales, scale -> scale.physicalMinimum().toPlainString(), -1);
    header.column(8, scales, scale -> scale.physicalMaximum().toPlainString(), 1);
    header.column(8, scales, EdfScale::digitalMinimum, -top - 1);
    header.column(8, scales, EdfScale::digitalMaximum, top);
    header.field(80 * count, "");
    header.column(8, scales, scale -> plan.samples(), annotationSamples);
    header.field(32 * count, "");
    return header.text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  /** One field for each channel, and then that of the annotation signal. */
  private <T> void column(int width, List<T> channels, Function<T, Object> value, Object last) {
    channels.forEach(channel -> field(width, value.apply(channel)));
    field(width, last);
  }

  private void field(int width, Object value) {
    String spelled = value.toString();
    text.append(spelled).append(" ".repeat(width - spelled.length()));
  }
}
