package org.affectstream.ops.forward;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.affectstream.producer.lsl.Lsl;
import org.affectstream.producer.lsl.LslOutlet;
import org.jspecify.annotations.Nullable;

/** Publishes an LSL stream for each path, from its first reading on. No result is NaN. */
final class LslDestination implements Destination {
  /** A stream outlives a pause between sessions, so that a recorder keeps it. */
  private static final Duration LONGEST_IDLE = Duration.ofHours(1);

  private record Description(List<LslOutlet.Column> columns, Map<String, String> notes) {}

  private record Published(Description description, LslOutlet outlet, long usedAt) {}

  private final String prefix;
  private final Consumer<String> news;

  /** The stream that was used longest ago comes first. */
  private final Map<List<String>, Published> streams = new LinkedHashMap<>();

  LslDestination(String prefix, Consumer<String> news) {
    Lsl.require();
    this.prefix = prefix;
    this.news = news;
  }

  @Override
  public void send(Reading reading) {
    Published known = streams.remove(reading.path());
    double[] numbers = reading.values().stream().mapToDouble(Reading.Value::number).toArray();
    if (numbers.length > 0) {
      known = describedAs(reading, known);
    } else if (known != null) {
      numbers = new double[known.description().columns().size()];
      Arrays.fill(numbers, Double.NaN);
    } else {
      return;
    }
    known.outlet().push(numbers, reading.time());
    streams.put(
        reading.path(), new Published(known.description(), known.outlet(), System.nanoTime()));
    closeIdle();
  }

  @Override
  public void close() {
    streams.values().parallelStream().forEach(stream -> stream.outlet().close());
    streams.clear();
  }

  /**
   * A description cannot change, so the stream is replaced. Inlets follow it to the new one by its
   * source id, which differs if the channels do, or if simulated signal takes the place of real.
   */
  private Published describedAs(Reading reading, @Nullable Published known) {
    List<LslOutlet.Column> columns =
        reading.values().stream()
            .map(value -> new LslOutlet.Column(String.join("/", value.name()), value.unit()))
            .toList();
    Description description = new Description(columns, reading.notes());
    if (known != null && known.description().equals(description)) {
      return known;
    }
    if (known != null) {
      known.outlet().close();
    }
    // liblsl puts names into its queries between apostrophes, and does not escape them.
    String name = (prefix + "/" + String.join("/", reading.path())).replace('\'', '’');
    List<String> identity = new ArrayList<>(columns.stream().map(LslOutlet.Column::label).toList());
    identity.add(reading.notes().getOrDefault("simulated", ""));
    String sourceId = name + "#" + Integer.toHexString(identity.hashCode());
    news.accept("Publishing " + name + ", " + columns.size() + " channels");
    return new Published(
        description, new LslOutlet(name, reading.type(), sourceId, columns, reading.notes()), 0);
  }

  private void closeIdle() {
    Iterator<Published> oldestFirst = streams.values().iterator();
    Published oldest = oldestFirst.next();
    if (System.nanoTime() - oldest.usedAt() > LONGEST_IDLE.toNanos()) {
      oldestFirst.remove();
      oldest.outlet().close();
    }
  }
}
