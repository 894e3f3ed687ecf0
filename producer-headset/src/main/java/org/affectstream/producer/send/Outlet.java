package org.affectstream.producer.send;

import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;

/** Where chunks and markers go. Each headset's arrive in the order given. Any thread may call. */
public interface Outlet {
  void send(SampleChunk chunk);

  void send(Marker marker);
}
