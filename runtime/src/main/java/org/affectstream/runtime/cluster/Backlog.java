package org.affectstream.runtime.cluster;

import java.util.List;
import org.affectstream.schemas.Topic;
import org.apache.kafka.common.TopicPartition;

/**
 * How far a stage has come on one partition, in offsets.
 *
 * @param start the oldest that the broker still has
 * @param committed the next that the stage will read; -1 if it has never committed
 * @param end the first that has not been committed by its writer
 */
public record Backlog(
    Topic<?> topic, TopicPartition partition, long start, long committed, long end) {
  /** The first offset that still waits for the stage. */
  public long next() {
    return Math.max(start, committed);
  }

  /** About how many records wait. The mark that ends a transaction takes an offset too. */
  public long records() {
    boolean endsInMark =
        List.of(Topic.BANDS, Topic.FEATURES, Topic.EMOTION, Topic.VALENCE).contains(topic);
    return Math.max(0, end - next() - (endsInMark ? 1 : 0));
  }

  /** Offsets that retention deleted before the stage had read them. */
  public long missed() {
    return committed < 0 || topic.equals(Topic.MODELS) ? 0 : Math.max(0, start - committed);
  }
}
