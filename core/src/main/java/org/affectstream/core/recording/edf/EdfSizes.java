package org.affectstream.core.recording.edf;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;

/**
 * Holds the sizes in an EDF or BDF header against the size of its file. A field that is wrong is
 * forgiven, with a warning, if all the others agree.
 *
 * @param lengthField the header's own length, as it is spelled there
 * @param recordsField likewise the number of records
 */
record EdfSizes(
    ReadContext context, long fileBytes, int signals, String lengthField, String recordsField) {
  /** Bytes in a sample. The version says so, unless both the size and the digital ranges differ. */
  int width(String version, List<EdfSignal> all) {
    boolean bdf = version.startsWith("\u00FF") || version.toUpperCase(Locale.ROOT).contains("BIOS");
    boolean wide = all.stream().anyMatch(signal -> signal.digitalMaximum() > 0xFFFF);
    long samples = all.stream().mapToLong(EdfSignal::samples).sum();
    int byRanges = wide ? 3 : 2;
    int byVersion = bdf ? 3 : 2;
    int width = holdsExactly(usualStart(), samples * byRanges) ? byRanges : byVersion;
    if (!version.equals(width == 2 ? "0" : "\u00FFBIOSEMI")) {
      context.warn(
          "its header gives the version as "
              + InputFiles.quote(version)
              + ", but it is laid out as "
              + (width == 2 ? "EDF" : "BDF")
              + ", and is read so");
    }
    return width;
  }

  /** Where the first record starts. */
  long dataStart(int recordBytes) {
    double stated = NumberText.parse(lengthField);
    if (stated == usualStart()) {
      return usualStart();
    }
    String fault =
        "the header gives its own length as "
            + InputFiles.quote(lengthField)
            + ", but "
            + signals
            + " signals take "
            + usualStart()
            + " bytes";
    long start =
        stated > usualStart() && holdsExactly((long) stated, recordBytes)
            ? (long) stated
            : usualStart();
    if (!holdsExactly(start, recordBytes)) {
      throw context.refusal(fault);
    }
    context.warn(fault + "; the file's size shows that the records start at byte " + start);
    return start;
  }

  /** How many whole records there are to read. */
  long records(long dataStart, int recordBytes) {
    long dataBytes = fileBytes - dataStart;
    if (Double.isNaN(NumberText.parse(recordsField))
        && dataBytes > 0
        && dataBytes % recordBytes == 0) {
      context.warn(
          "its header gives the number of records as "
              + InputFiles.quote(recordsField)
              + "; the file is exactly "
              + dataBytes / recordBytes
              + " long, and those are read");
      return dataBytes / recordBytes;
    }
    long stated = EdfHeader.whole(context, recordsField, "the number of records", -1, 99_999_999);
    long present = dataBytes / recordBytes;
    String partial =
        dataBytes % recordBytes == 0 ? "" : "; a partial record after them is left out";
    if (present == 0) {
      throw context.refusal(
          "is cut short: it has no whole record (one takes "
              + recordBytes
              + " bytes, and "
              + dataBytes
              + " follow the header)");
    }
    if (stated <= 0) {
      context.warn(
          "was never closed, so its header has no record count: reading the "
              + present
              + " whole records"
              + partial);
    } else if (present < stated) {
      context.warn(
          "is cut short: reading the "
              + present
              + " whole records of the "
              + stated
              + " that its header states"
              + partial);
    } else if (present > stated) {
      context.warn(
          "has room for "
              + present
              + " records, but only the "
              + stated
              + " that its header states are read");
    }
    return stated <= 0 ? present : Math.min(stated, present);
  }

  private long usualStart() {
    return EdfHeader.PART_BYTES * (signals + 1L);
  }

  /** Whether the stated records, if they start there, end with the file. */
  private boolean holdsExactly(long start, long recordBytes) {
    return start < fileBytes && NumberText.parse(recordsField) * recordBytes == fileBytes - start;
  }
}
