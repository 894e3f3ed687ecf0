package org.affectstream.producer.send;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.Failures;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;

/** Tells a broker that says no from one that is away. */
public final class BrokerRefusals {
  /** The broker's words for a record that is dated too far from its own clock. */
  private static final Pattern TIMESTAMP =
      Pattern.compile("Timestamp (\\d{1,18}) of message .* within \\[-?\\d+, (\\d{1,18})]");

  private BrokerRefusals() {}

  /** Whether the broker answered, and sending again will get the same answer. */
  public static boolean isRefusal(Throwable failure) {
    Throwable cause = Failures.rootCause(failure);
    return cause instanceof ApiException && !(cause instanceof RetriableException);
  }

  /** The same fault always gets the same words, so that it is shown once. */
  static String inWords(Exception failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher range = TIMESTAMP.matcher(message);
    if (!range.find()) {
      return message;
    }
    boolean ahead = Long.parseLong(range.group(1)) > Long.parseLong(range.group(2));
    return "this computer's clock is too far "
        + (ahead ? "ahead of the broker's, which by default allows an hour" : "behind the broker's")
        + "; set the wrong clock right";
  }
}
