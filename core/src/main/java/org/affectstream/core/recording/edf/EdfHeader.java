package org.affectstream.core.recording.edf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * The header of an EDF or BDF file. The patient field is never read, and of the recording field
 * only the year and the mark of simulation are.
 *
 * @param width bytes in a sample: 2 for EDF, 3 for BDF
 * @param variant "+C", "+D" or empty
 * @param start the header's date and time, taken as UTC; null if it has none
 * @param dataStart where the first record is in the file
 * @param records how many whole ones there are to read
 */
record EdfHeader(
    int width,
    String variant,
    @Nullable Instant start,
    boolean simulated,
    boolean padded,
    long dataStart,
    long records,
    double recordSeconds,
    int recordBytes,
    List<EdfSignal> signals) {

  /** The length of the fixed part, and of each signal's part. */
  static final int PART_BYTES = 256;

  static final int LARGEST_RECORD_BYTES = 64 << 20;

  private static final Pattern THREE_NUMBERS =
      Pattern.compile("(\\d\\d?)\\D ?(\\d\\d?)\\D ?(\\d\\d?|yy)");
  private static final Pattern FULL_DATE =
      Pattern.compile("(?i)Startdate \\d\\d-[A-Z]{3}-(\\d{4})");

  static EdfHeader read(FileChannel file, ReadContext context) throws IOException {
    if (file.size() < PART_BYTES) {
      throw context.refusal("is cut short within its header, after " + file.size() + " bytes");
    }
    byte[] fixed = InputFiles.readFully(file, 0, ByteBuffer.allocate(PART_BYTES)).array();

    int count =
        (int)
            whole(context, text(fixed, 252, 4), "the number of signals", 1, ChannelChoice.SIGNALS);
    if (file.size() < PART_BYTES * (count + 1L)) {
      throw context.refusal(
          "is cut short within its header: "
              + count
              + " signals need "
              + PART_BYTES * (count + 1)
              + " bytes, and there are "
              + file.size());
    }
    byte[] fields =
        InputFiles.readFully(file, PART_BYTES, ByteBuffer.allocate(PART_BYTES * count)).array();
    EdfSizes sizes =
        new EdfSizes(context, file.size(), count, text(fixed, 184, 8), text(fixed, 236, 8));
    int width = sizes.width(text(fixed, 0, 8), signals(context, fields, count, 2));
    List<EdfSignal> signals = signals(context, fields, count, width);
    int recordBytes = signals.stream().mapToInt(signal -> signal.samples() * width).sum();
    double seconds = NumberText.parse(text(fixed, 244, 8));
    if (recordBytes == 0 || signals.stream().allMatch(EdfSignal::holdsAnnotations)) {
      throw context.refusal("holds no signal, or only annotations");
    }
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw context.refusal(
          "the length of a record must be above 0 s, got " + InputFiles.quote(text(fixed, 244, 8)));
    }
    long dataStart = sizes.dataStart(recordBytes);
    String reserved = text(fixed, 192, 44);
    String recording = text(fixed, 88, 80);
    List<String> words = List.of(recording.toLowerCase(Locale.ROOT).split("[ _]", -1));
    return new EdfHeader(
        width,
        reserved.matches("(?s)[EB]DF\\+[CD].*") ? reserved.substring(3, 5) : "",
        start(text(fixed, 168, 8), text(fixed, 176, 8), recording),
        words.contains(EdfFormat.SIMULATED),
        words.contains(EdfFormat.PADDED),
        dataStart,
        sizes.records(dataStart, recordBytes),
        seconds,
        recordBytes,
        signals);
  }

  String format() {
    return (width == 2 ? "EDF" : "BDF") + variant;
  }

  /** Where a record starts in the file. */
  long positionOf(long record) {
    return dataStart + record * recordBytes;
  }

  /** In Hz. Rounded, so that 25 samples in 0.1 s are 250 Hz exactly. */
  double rateOf(EdfSignal signal) {
    return Math.rint(signal.samples() / recordSeconds * 1e9) / 1e9;
  }

  private static List<EdfSignal> signals(ReadContext context, byte[] fields, int count, int width) {
    List<EdfSignal> signals = new ArrayList<>();
    long offset = 0;
    for (int s = 0; s < count; s++) {
      long samples =
          whole(
              context,
              text(fields, 216 * count + 8 * s, 8),
              "the samples per record of signal " + (s + 1),
              0,
              99_999_999);
      if (offset + samples * width > LARGEST_RECORD_BYTES) {
        throw context.refusal(
            "its records are larger than the limit of " + (LARGEST_RECORD_BYTES >> 20) + " MiB");
      }
      signals.add(
          new EdfSignal(
              text(fields, 16 * s, 16),
              text(fields, 16 * count + 80 * s, 80),
              text(fields, 96 * count + 8 * s, 8),
              NumberText.parse(text(fields, 104 * count + 8 * s, 8)),
              NumberText.parse(text(fields, 112 * count + 8 * s, 8)),
              NumberText.parse(text(fields, 120 * count + 8 * s, 8)),
              NumberText.parse(text(fields, 128 * count + 8 * s, 8)),
              (int) samples,
              (int) offset));
      offset += samples * width;
    }
    return signals;
  }

  private static @Nullable Instant start(String date, String time, String recording) {
    Matcher day = THREE_NUMBERS.matcher(date);
    Matcher clock = THREE_NUMBERS.matcher(time);
    Matcher full = FULL_DATE.matcher(recording);
    boolean withheld = recording.startsWith("Startdate X") && date.equals("01.01.85");
    if (withheld || !day.matches() || !clock.matches()) {
      return null;
    }
    try {
      int year = Integer.parseInt(full.lookingAt() ? full.group(1) : day.group(3));
      return LocalDateTime.of(
              year >= 100 ? year : year >= 85 ? 1900 + year : 2000 + year,
              Integer.parseInt(day.group(2)),
              Integer.parseInt(day.group(1)),
              Integer.parseInt(clock.group(1)),
              Integer.parseInt(clock.group(2)),
              Integer.parseInt(clock.group(3)))
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException | NumberFormatException e) {
      return null; // Anonymisers write dates such as 00.00.00.
    }
  }

  static long whole(ReadContext context, String field, String what, long lowest, long highest) {
    double value = NumberText.parse(field);
    if (!(value >= lowest && value <= highest) || value != Math.rint(value)) {
      throw context.refusal(
          "the header is impossible: "
              + what
              + " must be from "
              + lowest
              + " to "
              + highest
              + ", got "
              + InputFiles.quote(field));
    }
    return (long) value;
  }

  private static String text(byte[] bytes, int from, int length) {
    return Encodings.decode(bytes, from, from + length).trim();
  }
}
