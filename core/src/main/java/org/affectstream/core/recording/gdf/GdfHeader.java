package org.affectstream.core.recording.gdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.jspecify.annotations.Nullable;

/**
 * The header of a GDF file. The fields of the patient and the recording are never read.
 *
 * @param version in hundredths, such as 125 or 220
 * @param start taken as UTC; null if the header has none
 * @param dataStart the first record's byte
 * @param records how many whole ones there are to read
 * @param whole whether the file was closed and is not cut, so that its events follow the records
 */
record GdfHeader(
    int version,
    @Nullable Instant start,
    long dataStart,
    long records,
    boolean whole,
    double recordSeconds,
    int recordBytes,
    List<GdfSignal> signals) {
  /** The length of the fixed part, and of each signal's part. */
  static final int PART_BYTES = 256;

  private static final int FIRST_OF_VERSION_2 = 190;
  private static final int FIRST_WITH_FLOAT_DURATION = 221;
  private static final int LARGEST_RECORD_BYTES = 64 << 20;

  /** MATLAB's number of the day 1970-01-01. */
  private static final long EPOCH_DAY = 719_529;

  private static final int DIMENSIONLESS = 512;
  private static final Map<Integer, String> VOLTAGES =
      Map.of(4256, "V", 4274, "mV", 4275, "uV", 4276, "nV");

  static GdfHeader read(FileChannel file, ReadContext context) throws IOException {
    ByteBuffer fixed = InputFiles.littleEndian(file, 0, PART_BYTES);
    int version = Integer.parseInt(Encodings.field(fixed, 4, 4).replace(".", ""));
    boolean old = version < FIRST_OF_VERSION_2;
    int count = old ? fixed.getInt(252) : Short.toUnsignedInt(fixed.getShort(252));
    if (count < 1 || count > ChannelChoice.SIGNALS) {
      throw context.refusal(
          "the header is impossible: the number of signals must be from 1 to "
              + ChannelChoice.SIGNALS
              + ", got "
              + count);
    }
    long dataStart =
        old ? fixed.getLong(184) : (long) PART_BYTES * Short.toUnsignedInt(fixed.getShort(184));
    if (dataStart < PART_BYTES * (count + 1L) || dataStart > file.size()) {
      throw context.refusal(
          "the header gives its own length as "
              + dataStart
              + " bytes, but "
              + count
              + " signals take "
              + PART_BYTES * (count + 1)
              + " and the file has "
              + file.size());
    }
    List<GdfSignal> signals =
        signals(InputFiles.littleEndian(file, PART_BYTES, PART_BYTES * count), count, old, context);
    int recordBytes =
        signals.stream().mapToInt(signal -> signal.samples() * signal.type().bytes()).sum();
    double seconds =
        version < FIRST_WITH_FLOAT_DURATION
            ? NumberType.UINT32.read(fixed, 244) / NumberType.UINT32.read(fixed, 248)
            : fixed.getDouble(244);
    if (!(seconds > 0 && Double.isFinite(seconds))) {
      throw context.refusal("the length of a record must be above 0 s, got " + seconds);
    }
    long stated = fixed.getLong(236);
    long present = recordBytes == 0 ? 0 : (file.size() - dataStart) / recordBytes;
    if (present == 0) {
      throw context.refusal("has a header but no whole record of samples");
    }
    boolean whole = stated > 0 && stated <= present;
    if (!whole) {
      context.warn(
          (stated <= 0 ? "was never closed" : "is cut short")
              + ": reading its "
              + present
              + " whole records; its events, which come last, are lost");
    }
    return new GdfHeader(
        version,
        old ? writtenStart(fixed) : countedStart(fixed),
        dataStart,
        whole ? stated : present,
        whole,
        seconds,
        recordBytes,
        signals);
  }

  /** In Hz. Rounded, so that one sample in 0.004 s is 250 Hz exactly. */
  double rateOf(GdfSignal signal) {
    return Math.rint(signal.samples() / recordSeconds * 1e9) / 1e9;
  }

  /** Where a record starts in the file. */
  long positionOf(long record) {
    return dataStart + record * recordBytes;
  }

  /** Each field comes for all the signals before the next field. */
  private static List<GdfSignal> signals(
      ByteBuffer fields, int count, boolean old, ReadContext context) {
    List<GdfSignal> signals = new ArrayList<>();
    NumberType digital = old ? NumberType.INT64 : NumberType.FLOAT64;
    long offset = 0;
    for (int s = 0; s < count; s++) {
      NumberType type = typeOf(fields.getInt(220 * count + 4 * s), s, context);
      long samples = Integer.toUnsignedLong(fields.getInt(216 * count + 4 * s));
      if (offset + samples * type.bytes() > LARGEST_RECORD_BYTES) {
        throw context.refusal(
            "its records are larger than the limit of " + (LARGEST_RECORD_BYTES >> 20) + " MiB");
      }
      int code = old ? 0 : Short.toUnsignedInt(fields.getShort(102 * count + 2 * s));
      int unitBytes = old ? 8 : 6;
      signals.add(
          new GdfSignal(
              Encodings.field(fields, 16 * s, 16),
              VOLTAGES.getOrDefault(
                  code, Encodings.field(fields, 96 * count + unitBytes * s, unitBytes)),
              code != 0 && code != DIMENSIONLESS && !VOLTAGES.containsKey(code),
              fields.getDouble(104 * count + 8 * s),
              fields.getDouble(112 * count + 8 * s),
              digital.read(fields, 120 * count + 8 * s),
              digital.read(fields, 128 * count + 8 * s),
              type,
              (int) samples,
              (int) offset));
      offset += samples * type.bytes();
    }
    return signals;
  }

  private static NumberType typeOf(int code, int signal, ReadContext context) {
    return switch (code) {
      case 0, 1 -> NumberType.INT8;
      case 2 -> NumberType.UINT8;
      case 3 -> NumberType.INT16;
      case 4 -> NumberType.UINT16;
      case 5 -> NumberType.INT32;
      case 6 -> NumberType.UINT32;
      case 7 -> NumberType.INT64;
      case 8 -> NumberType.UINT64;
      case 16 -> NumberType.FLOAT32;
      case 17 -> NumberType.FLOAT64;
      case 255 + 24 -> NumberType.INT24;
      case 511 + 24 -> NumberType.UINT24;
      default ->
          throw context.refusal(
              "signal " + (signal + 1),
              "its samples have the type " + code + ", which is not read; export it as BDF");
    };
  }

  /** Version 1 writes year, month, day, hour, minute, second and hundredths as digits. */
  private static @Nullable Instant writtenStart(ByteBuffer fixed) {
    String digits = (Encodings.field(fixed, 168, 16) + "00").replaceFirst("^(\\d{16})\\d*$", "$1");
    try {
      return plausible(
          LocalDateTime.parse(digits, DateTimeFormatter.ofPattern("uuuuMMddHHmmssSS", Locale.ROOT))
              .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return null; // OpenViBE leaves it blank.
    }
  }

  /** Version 2 counts days, with 32 bits for the fraction of one. */
  private static @Nullable Instant countedStart(ByteBuffer fixed) {
    double days =
        NumberType.UINT32.read(fixed, 172)
            - EPOCH_DAY
            + NumberType.UINT32.read(fixed, 168) / 0x1p32;
    return plausible(Instant.ofEpochMilli(Math.round(days * 86_400_000)));
  }

  private static @Nullable Instant plausible(Instant start) {
    return start.isAfter(Instant.EPOCH) && start.atZone(ZoneOffset.UTC).getYear() <= 2100
        ? start
        : null;
  }
}
