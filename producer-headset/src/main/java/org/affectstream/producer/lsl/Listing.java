package org.affectstream.producer.lsl;

import java.util.List;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.xdf.XdfStream;

/**
 * What a stream says of itself to anyone who looks.
 *
 * @param sourceId names the device behind it; may be empty, and need not be unique
 * @param uid differs for each outlet, so a sender that restarts has a new one
 * @param rate nominal, in Hz; 0 for an irregular stream
 * @param format as LSL names it, such as float32 or string
 */
public record Listing(
    String name,
    String type,
    String sourceId,
    String host,
    String uid,
    int channels,
    double rate,
    String format) {
  static final List<String> FORMATS =
      List.of("undefined", "float32", "double64", "string", "int32", "int16", "int8", "int64");

  boolean holdsText() {
    return format.equals("string");
  }

  boolean holdsEeg() {
    return !holdsText() && XdfStream.isEeg(type);
  }

  boolean holdsMarkers() {
    return holdsText() ? rate == 0 || XdfStream.isEvents(type, 0) : XdfStream.isEvents(type, rate);
  }

  boolean isCalled(String wanted) {
    return name.equalsIgnoreCase(wanted) || sourceId.equals(wanted);
  }

  /** Whether both could be one sender's, before and after a restart. */
  boolean isLike(Listing other) {
    return name.equals(other.name)
        && type.equals(other.type)
        && sourceId.equals(other.sourceId)
        && (!sourceId.isEmpty() || host.equals(other.host));
  }

  /** For messages. */
  String title() {
    return InputFiles.quote(name)
        + " ("
        + (sourceId.isEmpty() ? "no source id" : "source id " + InputFiles.quote(sourceId))
        + ", on "
        + host
        + ")";
  }
}
