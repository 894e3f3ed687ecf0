package org.affectstream.ops.cli.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Gap;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.ops.cli.common.Terminal;

/** What {@code inspect} shows of a recording. */
final class Inspection {
  private static final int HEAD_VALUES = 3;
  private static final int LISTED = 20;

  private final List<SampleBlock> firstBlocks = new ArrayList<>();
  private final RecordingSummary summary;
  private final Layout layout;

  Inspection(RecordingSource source, Feedback feedback) {
    this.summary =
        RecordingSummary.of(
            source,
            feedback,
            block -> {
              if (firstBlocks.size() < HEAD_VALUES) {
                firstBlocks.add(block);
              }
            });
    this.layout = summary.info().layout();
  }

  /** Written token by token, as loading the object mapper would take longer than all the rest. */
  void printJson(PrintWriter out) throws IOException {
    try (JsonGenerator json =
        new JsonFactory().createGenerator(out).disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)) {
      Instant start = summary.info().start();
      json.writeStartObject();
      json.writeStringField("format", summary.info().format());
      number(json, "rate", layout.rate());
      json.writeNumberField("samples", summary.samples());
      number(json, "seconds", summary.seconds());
      json.writeStringField("start", start == null ? null : start.toString());
      json.writeBooleanField("simulated", summary.info().simulated());
      channels(json);
      json.writeArrayFieldStart("markers");
      for (Annotation marker : summary.annotations()) {
        json.writeStartObject();
        json.writeNumberField("sample", marker.sample());
        json.writeStringField("text", marker.text());
        number(json, "seconds", marker.seconds());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeArrayFieldStart("gaps");
      for (Gap gap : summary.gaps()) {
        json.writeStartObject();
        json.writeNumberField("sample", gap.sample());
        json.writeNumberField("length", gap.length());
        number(json, "seconds", gap.length() / layout.rate());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    out.println();
  }

  private void channels(JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("channels");
    for (int c = 0; c < layout.channels().size(); c++) {
      Channel channel = layout.channels().get(c);
      json.writeStartObject();
      json.writeStringField("label", channel.label());
      json.writeStringField("site", channel.site() == null ? null : channel.name());
      json.writeArrayFieldStart("head");
      for (double value : head(c)) {
        number(json, value);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void number(JsonGenerator json, String field, double value) throws IOException {
    json.writeFieldName(field);
    number(json, value);
  }

  private static void number(JsonGenerator json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(NumberText.plain(value));
    } else {
      json.writeNull();
    }
  }

  void printText(PrintWriter out) {
    RecordingInfo info = summary.info();
    out.println("Format    " + info.format() + (info.simulated() ? " (simulated)" : ""));
    out.println("Start     " + Objects.toString(info.start(), "not stated"));
    out.println("Rate      " + NumberText.plain(layout.rate(), 4) + " Hz");
    out.println(
        "Length    "
            + NumberText.plain(summary.seconds(), 3)
            + " s, "
            + summary.samples()
            + " samples a channel");
    out.println(
        "Channels  "
            + layout.channels().size()
            + (layout.sites().isEmpty() ? ", with no sites (--montage names them)" : ""));
    out.printf(Locale.ROOT, "  %-18s %-5s %s%n", "label", "site", "first values (uV)");
    for (int c = 0; c < layout.channels().size(); c++) {
      Channel channel = layout.channels().get(c);
      String values =
          Arrays.stream(head(c))
              .mapToObj(value -> NumberText.plain(value, 3))
              .collect(Collectors.joining("  "));
      out.printf(
          Locale.ROOT,
          "  %-18s %-5s %s%n",
          oneLine(channel.label()),
          Objects.toString(channel.site(), "-"),
          values);
    }
    Map<String, List<Annotation>> byText =
        summary.annotations().stream()
            .collect(
                Collectors.groupingBy(Annotation::text, LinkedHashMap::new, Collectors.toList()));
    list(
        out,
        "Markers   " + summary.annotations().size(),
        byText.values().stream()
            .map(
                same ->
                    String.format(
                        Locale.ROOT,
                        "%5d x %s, first at %s",
                        same.size(),
                        oneLine(InputFiles.quote(same.get(0).text())),
                        seconds(same.get(0).sample())))
            .toList());
    list(
        out,
        "Gaps      " + summary.gaps().size(),
        summary.gaps().stream()
            .map(gap -> seconds(gap.length()) + " missing at " + seconds(gap.sample()))
            .toList());
  }

  private static void list(PrintWriter out, String heading, List<String> lines) {
    out.println(heading);
    lines.stream().limit(LISTED).forEach(line -> out.println("  " + line));
    if (lines.size() > LISTED) {
      out.println("  and " + (lines.size() - LISTED) + " more (--json lists all)");
    }
  }

  private String seconds(long samples) {
    return NumberText.plain(samples / layout.rate(), 3) + " s";
  }

  private static String oneLine(String text) {
    return Terminal.printable(text).replace('\n', ' ');
  }

  /** A channel's first values, in microvolts. */
  private double[] head(int c) {
    return firstBlocks.stream()
        .flatMapToDouble(
            block ->
                IntStream.range(0, Math.min(HEAD_VALUES, block.length()))
                    .mapToDouble(i -> block.stored(c, i)))
        .limit(HEAD_VALUES)
        .map(layout.channels().get(c)::microvolts)
        .toArray();
  }
}
