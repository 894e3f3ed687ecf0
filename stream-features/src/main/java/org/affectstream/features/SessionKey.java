package org.affectstream.features;

import org.affectstream.runtime.session.Chunk;

/** Which session. The headset is part of it, so two headsets that reuse an id do not meet. */
record SessionKey(String headset, String session) {
  static SessionKey of(Chunk chunk) {
    return new SessionKey(chunk.session().headset(), chunk.session().session());
  }
}
