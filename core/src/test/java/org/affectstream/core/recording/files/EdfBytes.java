package org.affectstream.core.recording.files;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Builds EDF and BDF files field by field, right or wrong, with one microvolt to a step. */
final class EdfBytes {
  private record Track(String label, String unit, int samples, IntFunction<byte[]> record) {}

  private final int width;
  private final List<Track> tracks = new ArrayList<>();
  String reserved = "";
  String recordCount = "";
  String recordSeconds = "1";
  String time = "19.05.00";

  /** The width is 2 for EDF and 3 for BDF. */
  EdfBytes(int width) {
    this.width = width;
  }

  /** Adds a signal whose counts are a function of the sample's number. */
  EdfBytes signal(String label, String unit, int samples, IntUnaryOperator count) {
    tracks.add(
        new Track(
            label,
            unit,
            samples,
            record -> {
              ByteBuffer bytes =
                  ByteBuffer.allocate(samples * width + Integer.BYTES)
                      .order(ByteOrder.LITTLE_ENDIAN);
              for (int i = 0; i < samples; i++) {
                bytes.putInt(i * width, count.applyAsInt(record * samples + i));
              }
              return bytes.array();
            }));
    return this;
  }

  /** Adds an annotation signal; in its text, | stands for 0x14, ~ for 0x15 and $ for zero. */
  EdfBytes annotations(IntFunction<String> text) {
    tracks.add(
        new Track(
            "EDF Annotations",
            "",
            40,
            record ->
                text.apply(record)
                    .replace('|', '\u0014')
                    .replace('~', '\u0015')
                    .replace('$', '\0')
                    .getBytes(StandardCharsets.UTF_8)));
    return this;
  }

  byte[] header(int records) {
    String top = width == 2 ? "32767" : "8388607";
    String bottom = width == 2 ? "-32768" : "-8388608";
    String text =
        String.format(
                Locale.ROOT,
                "%-8s%-80s%-80s%-8s%-8s%-8d%-44s%-8s%-8s%-4d",
                width == 2 ? "0" : "\u00FFBIOSEMI",
                "X F 02-MAY-1951 Jane_Example",
                "",
                "21.03.24",
                time,
                256 * (tracks.size() + 1),
                reserved,
                recordCount.isEmpty() ? records : recordCount,
                recordSeconds,
                tracks.size())
            + fields(16, Track::label)
            + fields(80, track -> "")
            + fields(8, Track::unit)
            + fields(8, track -> bottom)
            + fields(8, track -> top)
            + fields(8, track -> bottom)
            + fields(8, track -> top)
            + fields(80, track -> "")
            + fields(8, Track::samples)
            + fields(32, track -> "");
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  byte[] record(int number) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    tracks.forEach(
        track ->
            out.writeBytes(Arrays.copyOf(track.record().apply(number), track.samples() * width)));
    return out.toByteArray();
  }

  byte[] bytes(int records) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(header(records));
    IntStream.range(0, records).forEach(number -> out.writeBytes(record(number)));
    return out.toByteArray();
  }

  private String fields(int length, Function<Track, Object> value) {
    return tracks.stream()
        .map(track -> String.format(Locale.ROOT, "%-" + length + "s", value.apply(track)))
        .collect(Collectors.joining());
  }
}
