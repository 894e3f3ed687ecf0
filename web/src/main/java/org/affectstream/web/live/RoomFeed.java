package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the rooms up to date. It starts in the past, so that a scene that was started before the
 * server was can still be ended.
 */
public final class RoomFeed implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RoomFeed.class);
  private static final Duration LONGEST_SCENE = Duration.ofHours(12);
  private static final Duration SECOND = Duration.ofSeconds(1);

  private final ClientSettings settings;
  private final RoomBoard board;
  private final Thread thread = new Thread(this::keepFollowing, "web-rooms");
  private volatile boolean closed;

  public RoomFeed(ClientSettings settings, RoomBoard board) {
    this.settings = settings;
    this.board = board;
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closed = true;
    thread.interrupt();
  }

  private void keepFollowing() {
    while (!closed) {
      try (Tap tap = Tap.steady(settings)) {
        Instant now = Instant.now();
        tap.followFromNow(tap.partitions(List.of(Topic.ROOM, Topic.MARKERS)));
        tap.rewind(Topic.ROOM, now.minus(RoomBoard.SHOWN));
        tap.rewind(Topic.MARKERS, now.minus(LONGEST_SCENE));
        while (!closed) {
          for (ConsumerRecord<String, byte[]> record : tap.poll(SECOND)) {
            Instant sent = Instant.ofEpochMilli(record.timestamp());
            tap.decode(record)
                .ifPresent(event -> board.take(event, sent.isBefore(now) ? sent : Instant.now()));
          }
        }
      } catch (InterruptException e) {
        return;
      } catch (RuntimeException e) {
        LOG.info("The rooms cannot be read from Kafka, and will be tried again: {}", e.toString());
        LockSupport.parkNanos(SECOND.toNanos());
      }
    }
  }
}
