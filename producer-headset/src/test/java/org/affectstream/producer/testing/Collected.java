package org.affectstream.producer.testing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.signal.SampleBuffer;
import org.affectstream.producer.send.Outlet;
import org.affectstream.runtime.events.Chunks;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;

/** An outlet that keeps what it is given. */
public final class Collected implements Outlet {
  private final List<SampleChunk> chunks = new ArrayList<>();
  private final List<Marker> markers = new ArrayList<>();

  @Override
  public synchronized void send(SampleChunk chunk) {
    chunks.add(chunk);
  }

  @Override
  public synchronized void send(Marker marker) {
    markers.add(marker);
  }

  public synchronized List<SampleChunk> chunks() {
    return List.copyOf(chunks);
  }

  public synchronized List<Marker> markers() {
    return List.copyOf(markers);
  }

  /** Each session's chunks, in the order in which the sessions began. */
  public List<List<SampleChunk>> sessions() {
    return List.copyOf(
        chunks().stream()
            .collect(
                Collectors.groupingBy(
                    SampleChunk::getSession, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** The samples of one session. */
  public static SampleBuffer buffer(List<SampleChunk> session) {
    SampleBuffer buffer = new SampleBuffer(Chunks.sessionOf(session.get(0)).layout());
    session.forEach(chunk -> buffer.add(Chunks.blockOf(chunk)));
    return buffer;
  }
}
