package org.affectstream.runtime.streams;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Identifies one record of a partition. Its offset alone does not: a broker that loses the end of
 * its log in a power cut gives the same offsets to new records.
 *
 * @param checksum of the record's key and value
 */
public record RecordMark(long offset, int checksum) {
  public static RecordMark of(long offset, byte @Nullable [] key, byte @Nullable [] value) {
    CRC32C checksum = new CRC32C();
    if (key != null) {
      checksum.update(key);
    }
    if (value != null) {
      checksum.update(value);
    }
    return new RecordMark(offset, (int) checksum.getValue());
  }

  public static RecordMark of(ConsumerRecord<byte[], byte[]> record) {
    return of(record.offset(), record.key(), record.value());
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(Long.BYTES + Integer.BYTES).putLong(offset).putInt(checksum).array();
  }

  static RecordMark fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new RecordMark(in.getLong(), in.getInt());
  }
}
