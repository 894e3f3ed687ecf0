package org.affectstream.store.sink;

import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.folder.Ledger;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Finds where a partition stops being the log that the archive has read. */
final class LogProbe implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration POLL = Duration.ofMillis(50);

  private final TopicPartition partition;
  private final KafkaConsumer<byte[], byte[]> consumer;

  LogProbe(ClientSettings settings, TopicPartition partition) {
    Properties properties = settings.consumerProperties(new Properties());
    properties.remove("group.instance.id");
    // Aborted records show their leader as well as any, and an open transaction hides nothing.
    properties.put("isolation.level", "read_uncommitted");
    properties.put("auto.offset.reset", "none");
    properties.put("max.poll.records", "1");
    properties.put("max.partition.fetch.bytes", "4096");
    properties.put("fetch.max.wait.ms", "10");
    this.partition = partition;
    consumer =
        new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(Set.of(partition));
  }

  /**
   * The lowest offset from which the records may be other than those that were read.
   *
   * @param mark the last record that was read, which was not found again
   * @param earliest the partition's first offset
   * @param end the lower of the archive's offset and the end of the log
   */
  long firstReplaced(Ledger.Mark mark, long earliest, long end) {
    // A broker that starts again leads in a new epoch, and epochs only rise along a log.
    long low = earliest;
    long high = end;
    while (low < high) {
      long middle = (low + high) >>> 1;
      ConsumerRecord<byte[], byte[]> record = firstBetween(middle, high);
      if (record == null || record.leaderEpoch().orElse(0) > mark.epoch()) {
        high = middle;
      } else {
        low = record.offset() + 1;
      }
    }
    ConsumerRecord<byte[], byte[]> atMark =
        mark.offset() < earliest
            ? null
            : firstBetween(mark.offset(), Math.min(low, mark.offset() + 1));
    if (atMark == null || Positions.markOf(atMark).equals(mark)) {
      return low;
    }
    // The epochs went back too, as with a folder restored from a backup. Only the times are left.
    OffsetAndTimestamp later =
        consumer.offsetsForTimes(Map.of(partition, mark.timestamp() + 1), PATIENCE).get(partition);
    return later == null ? mark.offset() : Math.min(mark.offset(), later.offset());
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private @Nullable ConsumerRecord<byte[], byte[]> firstBetween(long from, long until) {
    Alarm overdue = new Alarm();
    overdue.set(PATIENCE);
    consumer.seek(partition, from);
    while (consumer.position(partition, PATIENCE) < until) {
      Iterator<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL).iterator();
      if (records.hasNext()) {
        ConsumerRecord<byte[], byte[]> first = records.next();
        return first.offset() < until ? first : null;
      }
      if (overdue.rings()) {
        throw new TimeoutException("cannot read " + partition + " from offset " + from);
      }
    }
    return null;
  }
}
