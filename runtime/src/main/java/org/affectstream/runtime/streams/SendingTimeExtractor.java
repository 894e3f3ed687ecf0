package org.affectstream.runtime.streams;

import org.affectstream.runtime.session.SendingTime;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;

/** Streams' default extractor would stop on a record without a timestamp. */
public final class SendingTimeExtractor implements TimestampExtractor {
  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    return SendingTime.of(record);
  }
}
