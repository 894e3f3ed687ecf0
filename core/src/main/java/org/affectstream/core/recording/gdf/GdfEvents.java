package org.affectstream.core.recording.gdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;

/**
 * What the event table of a GDF file says.
 *
 * @param annotations at the indexes of stored samples
 * @param breaks one sample is missing before each new segment, as the file does not say how many
 */
record GdfEvents(List<Annotation> annotations, Map<Long, Long> breaks) {
  private static final int HEAD_BYTES = 8;
  private static final int FIRST_WITH_FLOAT_RATE = 194;
  private static final int NEW_SEGMENT = 0x7FFE;

  /** Not an event, but a value of a signal that has no rate. */
  private static final int SPARSE_SAMPLE = 0x7FFF;

  private static final int DESCRIPTIONS_TAG = 1;
  private static final int LONGEST_TAGS_BYTES = 1 << 20;

  /** The table holds all positions, then all codes, and in modes 3 and 7 channels and durations. */
  static GdfEvents read(FileChannel file, GdfHeader header, double rate, ReadContext context)
      throws IOException {
    GdfEvents events = new GdfEvents(new ArrayList<>(), new TreeMap<>());
    long table = header.positionOf(header.records());
    if (!header.whole() || table + HEAD_BYTES > file.size()) {
      return events;
    }
    ByteBuffer head = InputFiles.littleEndian(file, table, HEAD_BYTES);
    boolean old = header.version() < FIRST_WITH_FLOAT_RATE;
    long count = (long) (old ? NumberType.UINT32.read(head, 4) : NumberType.UINT24.read(head, 1));
    double stated = old ? NumberType.UINT24.read(head, 1) : head.getFloat(4);
    double fastest = header.signals().stream().mapToDouble(header::rateOf).max().orElse(rate);
    // The stated rate is rounded to a whole number or a float.
    double eventRate = stated >= 1 && Math.abs(stated - fastest) >= 1 ? stated : fastest;
    int mode = head.get(0);
    boolean durations = mode == 3 || mode == 7;
    long body = table + HEAD_BYTES;
    if (count > 0
        && (!(durations || mode == 1 || mode == 5)
            || body + count * (durations ? 12 : 6) > file.size())) {
      context.warn("its event table is damaged or cut short, so it has no markers");
      return events;
    }
    int kept = (int) Math.min(count, ReadContext.ANNOTATIONS + 1);
    ByteBuffer positions = InputFiles.littleEndian(file, body, 4 * kept);
    ByteBuffer codes = InputFiles.littleEndian(file, body + 4 * count, 2 * kept);
    ByteBuffer lengths = InputFiles.littleEndian(file, body + 8 * count, durations ? 4 * kept : 0);
    List<String> descriptions = descriptions(file, header);
    for (int e = 0; e < kept; e++) {
      int code = Short.toUnsignedInt(codes.getShort(2 * e));
      if (code == SPARSE_SAMPLE) {
        continue;
      }
      long sample =
          Math.round(Math.max(0, NumberType.UINT32.read(positions, 4 * e) - 1) * rate / eventRate);
      double length = durations ? NumberType.UINT32.read(lengths, 4 * e) : 0;
      String described = code < descriptions.size() ? descriptions.get(code).strip() : "";
      context.annotate(
          events.annotations(),
          new Annotation(
              sample,
              length > 1 ? length / eventRate : 0,
              described.isEmpty() ? Integer.toString(code) : described));
      if (code == NEW_SEGMENT && sample > 0 && !context.options().ignoreClock()) {
        events.breaks().put(sample, 1L);
      }
    }
    return events;
  }

  /** The texts of the writer's own codes, from 0, among the tagged fields that end the header. */
  private static List<String> descriptions(FileChannel file, GdfHeader header) throws IOException {
    long from = GdfHeader.PART_BYTES * (header.signals().size() + 1L);
    ByteBuffer tags =
        InputFiles.littleEndian(
            file, from, (int) Math.min(LONGEST_TAGS_BYTES, header.dataStart() - from));
    for (int at = 0; at + 4 <= tags.limit() && tags.get(at) != 0; ) {
      int end = Math.min(tags.limit(), at + 4 + (int) NumberType.UINT24.read(tags, at + 1));
      if (tags.get(at) == DESCRIPTIONS_TAG) {
        return Arrays.stream(Encodings.decode(tags, at + 4, end).split("\0", -1))
            .limit(256)
            .toList();
      }
      at = end;
    }
    return List.of();
  }
}
