package org.affectstream.features;

/** Which session. The headset is part of it, so two headsets that reuse an id do not meet. */
record SessionKey(String headset, String session) {}
