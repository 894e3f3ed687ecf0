package org.affectstream.analysis;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.label.PlacedMarker;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One session's events as a table: a row an event, and a column for each number in it. */
public final class EventCsv {
  public static final List<Topic<?>> TOPICS =
      List.of(Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE, Topic.MARKERS);

  private EventCsv() {}

  /** Returns how many rows were written. The events are read twice, and not kept. */
  public static long write(Archive archive, ArchivedSession session, Topic<?> topic, Path file) {
    Set<String> columns = new LinkedHashSet<>();
    AtomicLong rows = new AtomicLong();
    forEach(archive, session, topic, cells -> columns.addAll(cells.keySet()));
    if (columns.isEmpty()) {
      throw new InputException(archive.folder() + ": has nothing of " + topic + " for " + session);
    }
    WholeFile.write(
        file,
        out -> {
          writeRow(out, List.copyOf(columns));
          forEach(
              archive,
              session,
              topic,
              cells -> {
                writeRow(
                    out, columns.stream().map(column -> cells.getOrDefault(column, "")).toList());
                rows.incrementAndGet();
              });
        });
    return rows.get();
  }

  private static void forEach(
      Archive archive,
      ArchivedSession session,
      Topic<?> topic,
      Consumer<Map<String, String>> each) {
    if (topic.equals(Topic.MARKERS)) {
      archive.timeline(session).markers().stream()
          .filter(PlacedMarker::inside)
          .forEach(placed -> each.accept(cells(placed.pinnedTo(session))));
    } else {
      archive.events(new EventTable<>(topic), session, event -> each.accept(cells(event)));
    }
  }

  static Map<String, String> cells(SpecificRecord event) {
    Map<String, String> cells = new LinkedHashMap<>();
    List<String> sites = event instanceof BandsEvent bands ? bands.getSites() : List.of();
    for (var field : event.getSchema().getFields()) {
      Object value = event.get(field.pos());
      if (field.name().equals("flags") && value instanceof List<?> flags) {
        cells.put("flags", flags.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      } else if (!field.name().equals("sites")) {
        flatten(field.name(), value, sites, cells);
      }
    }
    return cells;
  }

  /** A map's entries are named by their keys, and a list's by their sites or their places. */
  private static void flatten(
      String name, @Nullable Object value, List<String> sites, Map<String, String> cells) {
    if (value instanceof Map<?, ?> map) {
      map.entrySet().stream()
          .sorted(Comparator.comparing(entry -> entry.getKey().toString()))
          .forEach(entry -> flatten(name + "." + entry.getKey(), entry.getValue(), sites, cells));
    } else if (value instanceof List<?> list) {
      for (int i = 0; i < list.size(); i++) {
        boolean named = i < sites.size() && sites.indexOf(sites.get(i)) == i;
        flatten(name + "." + (named ? sites.get(i) : i), list.get(i), sites, cells);
      }
    } else if (value instanceof Double number) {
      // Without an exponent, a negative number cannot be taken for a formula.
      cells.put(
          name, Double.isFinite(number) ? new BigDecimal(Json.line(number)).toPlainString() : "");
    } else {
      cells.put(name, Objects.toString(value, ""));
    }
  }

  private static void writeRow(OutputStream out, List<String> cells) {
    try {
      out.write(Cells.row(cells).getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException("the table cannot be written: " + e.getMessage(), e);
    }
  }
}
