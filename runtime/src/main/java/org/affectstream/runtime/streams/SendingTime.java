package org.affectstream.runtime.streams;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/** A record's timestamp, or now if it has none. Streams' default would stop on such a record. */
public final class SendingTime implements TimestampExtractor {
  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    return of(record);
  }

  public static long of(ConsumerRecord<?, ?> record) {
    return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
  }
}
