package org.affectstream.core.recording.xdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.TimedMarker;
import org.affectstream.core.recording.text.InputFiles;

/** All of an XDF file but its signals: the streams, their clocks and the markers. */
final class XdfIndex {
  private static final int MOST_STREAMS = 256;

  /** A marker as it is stored, since its stream's clock is known only at the file's end. */
  private record Stored(int stream, long chunk, double time, String text) {}

  private final ReadContext context;
  private final Map<Integer, XdfStream> streams = new LinkedHashMap<>();
  private final Map<Integer, StreamClock> clocks = new HashMap<>();
  private final Map<Integer, StreamCursor> cursors = new HashMap<>();
  private final Set<Integer> filled = new HashSet<>();
  private final List<Stored> markers = new ArrayList<>();

  XdfIndex(ReadContext context) throws IOException {
    this.context = context;
    try (XdfChunks chunks = new XdfChunks(context)) {
      while (chunks.next()) {
        XdfStream stream = streams.get(chunks.stream());
        if (chunks.tag() == XdfChunks.STREAM_HEADER && stream == null) {
          addStream(chunks);
        } else if (chunks.tag() == XdfChunks.CLOCK_OFFSET && stream != null) {
          chunks
              .content()
              .filter(content -> content.limit() >= 2 * Double.BYTES)
              .ifPresent(
                  content ->
                      clockOf(stream.id())
                          .measured(
                              chunks.number(),
                              content.getDouble(0),
                              content.getDouble(Double.BYTES)));
        } else if (chunks.tag() == XdfChunks.SAMPLES && stream != null) {
          filled.add(stream.id());
          if (stream.holdsMarkers()) {
            addMarkers(stream, chunks);
          }
        }
      }
    }
  }

  private void addStream(XdfChunks chunks) throws IOException {
    if (streams.size() == MOST_STREAMS) {
      throw context.refusal("has more streams than the limit of " + MOST_STREAMS);
    }
    chunks
        .content()
        .flatMap(xml -> XdfStream.parse(chunks.stream(), xml, chunks.place(), context))
        .ifPresent(stream -> streams.put(stream.id(), stream));
  }

  private void addMarkers(XdfStream stream, XdfChunks chunks) throws IOException {
    StreamCursor cursor =
        cursors.computeIfAbsent(stream.id(), id -> new StreamCursor(stream, context));
    chunks.content().ifPresent(content -> cursor.enter(content, chunks.place()));
    while (cursor.next()) {
      // One more than the limit is kept, so that the reader warns of it.
      if (markers.size() <= ReadContext.ANNOTATIONS && Double.isFinite(cursor.time())) {
        markers.add(new Stored(stream.id(), chunks.number(), cursor.time(), cursor.text()));
      }
    }
  }

  StreamClock clockOf(int stream) {
    return clocks.computeIfAbsent(stream, id -> new StreamClock());
  }

  /** On the recorder's clock. */
  List<TimedMarker> markers() {
    return markers.stream()
        .map(
            marker ->
                new TimedMarker(
                    clockOf(marker.stream()).corrected(marker.chunk(), marker.time()),
                    marker.text()))
        .toList();
  }

  /** The stream that the user named, or else the first of type EEG that has samples. */
  XdfStream eegStream() {
    String part = context.options().part();
    List<XdfStream> fitting =
        streams.values().stream()
            .filter(
                stream ->
                    part.isEmpty()
                        ? stream.isEeg()
                        : stream.numbers() != null && stream.name().equalsIgnoreCase(part))
            .toList();
    if (fitting.isEmpty()) {
      throw context.refusal(
          (part.isEmpty()
                  ? "is XDF, but has no stream of type EEG"
                  : "has no stream of numbers named " + InputFiles.quote(part))
              + (streams.isEmpty()
                  ? ""
                  : "; --part chooses one by name from " + names(streams.values())));
    }
    List<XdfStream> usable =
        fitting.stream().filter(stream -> filled.contains(stream.id())).toList();
    if (usable.isEmpty()) {
      throw context.refusal("the stream " + names(fitting) + " has no samples");
    }
    if (usable.size() > 1) {
      context.warn(
          "has "
              + usable.size()
              + " EEG streams, and the first is read; --part chooses by name from "
              + names(usable));
    }
    return usable.get(0);
  }

  private static String names(Collection<XdfStream> some) {
    return some.stream()
        .map(
            stream ->
                InputFiles.quote(stream.name()) + " (type " + InputFiles.quote(stream.type()) + ")")
        .collect(Collectors.joining(", "));
  }
}
