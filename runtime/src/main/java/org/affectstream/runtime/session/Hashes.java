package org.affectstream.runtime.session;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.affectstream.core.base.Json;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;

/** Short stand-ins for ids and descriptions. Ledgers hold them, so they must never change. */
public final class Hashes {
  private static final int BYTES = 12;

  private Hashes() {}

  /** The start of the text's SHA-256, as 24 hexadecimal digits. */
  public static String of(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return HexFormat.of().formatHex(digest, 0, BYTES);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /** The headset is part of it, since two headsets may use one session id. */
  public static String ofSession(String headset, String session) {
    return of(headset + "\n" + session);
  }

  /** Covers all that must stay the same throughout a session. */
  public static String ofDescription(SessionInfo session) {
    Layout layout = session.layout();
    List<Object> parts =
        new ArrayList<>(
            List.of(
                session.session(),
                session.participant(),
                session.simulated(),
                layout.rate(),
                layout.mains()));
    for (Channel channel : layout.channels()) {
      parts.addAll(
          List.of(
              channel.label(),
              channel.name(),
              channel.scale(),
              channel.offset(),
              channel.minimum(),
              channel.maximum()));
    }
    if (session.room() != null) {
      parts.add(session.room());
    }
    return of(Json.line(parts));
  }
}
