package org.affectstream.ops.forward;

import java.util.function.Consumer;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;

/** Where readings go. For one thread. */
public interface Destination extends AutoCloseable {
  /**
   * Opens {@code lsl} or {@code osc:HOST:PORT}.
   *
   * @param prefix the first part of every stream's name or address
   */
  static Destination open(String text, String prefix, Consumer<String> news, Feedback feedback) {
    if (text.equalsIgnoreCase("lsl")) {
      return new LslDestination(prefix, news);
    }
    if (text.startsWith(OscDestination.PREFIX)) {
      return new OscDestination(text, prefix, feedback);
    }
    throw new InputException("results go to lsl or to osc:HOST:PORT, not to '" + text + "'");
  }

  void send(Reading reading);

  @Override
  void close();
}
