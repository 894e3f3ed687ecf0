package org.affectstream.ops.logging;

import org.apache.log4j.varia.NullAppender;

/**
 * The appender that {@code log4j.properties} names. It discards every line, and sets up {@link
 * Logs} as it is activated, so that any program with these jars on its class path starts quiet.
 */
public final class QuietByDefault extends NullAppender {
  @Override
  public void activateOptions() {
    Logs.configure();
  }
}
