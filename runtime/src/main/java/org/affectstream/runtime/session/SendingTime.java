package org.affectstream.runtime.session;

import org.apache.kafka.clients.consumer.ConsumerRecord;

/** When a record was sent, as every stage sees it. */
public final class SendingTime {
  private SendingTime() {}

  /** Its timestamp in ms since 1970, or now if it has none. */
  public static long of(ConsumerRecord<?, ?> record) {
    return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
  }
}
