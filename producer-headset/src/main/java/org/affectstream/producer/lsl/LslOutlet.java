package org.affectstream.producer.lsl;

import com.sun.jna.Pointer;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/** A stream of numbers that this process publishes, at no fixed rate. For one thread. */
public final class LslOutlet implements AutoCloseable {
  /** In hundreds of samples, for an irregular stream: what is kept for an inlet that is slow. */
  private static final int BUFFER = 10;

  /** One channel, as XDF describes it. */
  public record Column(String label, String unit) {}

  private final LibLsl lsl = Lsl.library();
  private final Pointer handle;

  /**
   * @param sourceId by which an inlet finds the stream again after a restart
   * @param notes further elements of the description, by their names
   */
  public LslOutlet(
      String name, String type, String sourceId, List<Column> columns, Map<String, String> notes) {
    Pointer info =
        made(
            lsl.createStreaminfo(name, type, columns.size(), 0, LibLsl.FORMAT_DOUBLE, sourceId),
            name);
    try {
      Pointer description = lsl.getDesc(info);
      Pointer channels = lsl.appendChild(description, "channels");
      for (Column column : columns) {
        Pointer channel = lsl.appendChild(channels, "channel");
        lsl.appendChildValue(channel, "label", column.label());
        lsl.appendChildValue(channel, "unit", column.unit());
        lsl.appendChildValue(channel, "type", type);
      }
      notes.forEach((key, text) -> lsl.appendChildValue(description, key, text));
      handle = made(lsl.createOutlet(info, 0, BUFFER), name);
    } finally {
      lsl.destroyStreaminfo(info);
    }
  }

  /** {@code values} has shape [columns]. The time is turned into a stamp on LSL's clock. */
  public void push(double[] values, Instant time) {
    lsl.pushSampleDt(handle, values, (Times.micros(time) - Lsl.clockOffset()) / 1e6);
  }

  @Override
  public void close() {
    lsl.destroyOutlet(handle);
  }

  private static Pointer made(@Nullable Pointer handle, String name) {
    if (handle == null) {
      throw new IllegalStateException(
          "liblsl cannot publish "
              + name
              + "; it may have run out of ports or open files, so forward fewer with --headset or --topics");
    }
    return handle;
  }
}
