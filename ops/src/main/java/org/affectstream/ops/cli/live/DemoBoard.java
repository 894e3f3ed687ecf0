package org.affectstream.ops.cli.live;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.affectstream.core.session.Status;
import org.affectstream.ops.cli.common.EventText;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.TopicReader;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.events.Leading;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Deserializer;

/**
 * Shows each headset's newest result, as read from the broker: redrawn on a terminal, else in
 * lines.
 */
final class DemoBoard implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final int BAR_HALF = 8;

  /** Whether stdout is a terminal, which only the launcher can see. */
  private static final boolean ON_SCREEN = Boolean.getBoolean("affect.screen");

  /** More would scroll off a small terminal, where they could not be redrawn. */
  private static final int MOST_ROWS_REDRAWN = 20;

  private final Terminal terminal;
  private final boolean json;
  private final TopicReader reader;
  private final String emotionTopic;
  private final Deserializer<EmotionEvent> emotions;
  private final Deserializer<ValenceEvent> valences;
  private final SortedMap<String, EmotionEvent> newest = new TreeMap<>();
  private final Map<String, ValenceEvent> newestValence = new HashMap<>();
  private final Set<String> changed = new TreeSet<>();
  private int rowsDrawn;
  private long results;

  DemoBoard(ClientSettings settings, Terminal terminal, boolean json) {
    this.terminal = terminal;
    this.json = json;
    emotionTopic = settings.topic(Topic.EMOTION);
    emotions = settings.serde(Topic.EMOTION).deserializer();
    valences = settings.serde(Topic.VALENCE).deserializer();
    reader = new TopicReader(settings);
    reader.follow(List.of(Topic.EMOTION, Topic.VALENCE), true);
  }

  /** Reads for that long, then shows what has changed. */
  void update(Duration time) {
    long started = System.nanoTime();
    do {
      reader.poll(POLL).forEach(this::take);
    } while (System.nanoTime() - started < time.toNanos());
    if (!json && !changed.isEmpty()) {
      draw();
    }
    terminal.out().flush();
  }

  /** How many windows have had a result. */
  long results() {
    return results;
  }

  private void take(ConsumerRecord<String, byte[]> record) {
    if (!record.topic().equals(emotionTopic)) {
      newestValence.put(record.key(), valences.deserialize(record.topic(), record.value()));
      return;
    }
    EmotionEvent event = emotions.deserialize(record.topic(), record.value());
    results += WindowEvents.isOk(event.getStatus()) ? 1 : 0;
    // Baselines are sent at full speed, so their countdowns are over before anyone has read them.
    if (!event.getStatus().equals(Status.CALIBRATING.name())) {
      newest.put(record.key(), event);
      changed.add(record.key());
    }
    if (json) {
      terminal.out().println(EventJson.line(event));
    }
  }

  private void draw() {
    int idWidth = newest.keySet().stream().mapToInt(String::length).max().orElse(1);
    boolean redraws = ON_SCREEN && newest.size() <= MOST_ROWS_REDRAWN;
    if (redraws) {
      // Up over the rows drawn before, and no wrapping, which would spoil the count.
      terminal.out().print((rowsDrawn > 0 ? "\033[" + rowsDrawn + "A" : "") + "\033[J\033[?7l");
      newest.values().forEach(event -> terminal.out().println(row(event, idWidth)));
      terminal.out().print("\033[?7h");
      rowsDrawn = newest.size();
    } else {
      changed.forEach(
          headset ->
              terminal.out().println(row(Objects.requireNonNull(newest.get(headset)), idWidth)));
    }
    changed.clear();
  }

  private String row(EmotionEvent event, int idWidth) {
    double end = (event.getFirstSample() + event.getLength()) / event.getRate();
    String start =
        String.format(Locale.ROOT, "%-" + idWidth + "s %5.0f s  ", event.getHeadset(), end);
    String result =
        WindowEvents.isOk(event.getStatus())
            ? valence(event) + emotion(event) + EventText.caveat(event.getEvidence())
            : event.getDetail();
    return Terminal.printable(start + result + (event.getSimulated() ? "  (simulated)" : ""));
  }

  private String valence(EmotionEvent emotion) {
    ValenceEvent event = newestValence.get(emotion.getHeadset());
    Double valence = event == null ? null : Leading.valence(event);
    if (valence == null) {
      return "";
    }
    int marks = (int) Math.round(Math.abs(valence) * BAR_HALF);
    String filled = "#".repeat(marks);
    return String.format(
        Locale.ROOT,
        "valence %s [%" + BAR_HALF + "s|%-" + BAR_HALF + "s]  ",
        EventText.valence(valence),
        valence < 0 ? filled : "",
        valence < 0 ? "" : filled);
  }

  private static String emotion(EmotionEvent event) {
    String label = Leading.label(event);
    int width = event.getProbabilities().keySet().stream().mapToInt(String::length).max().orElse(1);
    return String.format(
        Locale.ROOT,
        "%-" + Math.max(1, width) + "s %3.0f %%",
        label,
        100 * Leading.probabilities(event).getOrDefault(label, 0.0));
  }

  @Override
  public void close() {
    reader.close();
  }
}
