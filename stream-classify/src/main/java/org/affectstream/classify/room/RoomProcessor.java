package org.affectstream.classify.room;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.affectstream.classify.room.RoomClock.Now;
import org.affectstream.runtime.streams.AnsweredRecords;
import org.affectstream.runtime.streams.Commits;
import org.affectstream.runtime.streams.InputLog;
import org.affectstream.schemas.avro.RoomEvent;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Hands each reading to its room, and runs the rooms' timer while any second is open. */
final class RoomProcessor implements Processor<byte[], byte[], String, RoomEvent> {
  private static final Duration TICK = Duration.ofMillis(100);

  /** While results flow, the rooms' events go with their commits, and cost none of their own. */
  private static final Duration COMMIT_SPACING = Duration.ofMillis(250);

  /** A longer step means that the stage was frozen, and nobody's readings could reach it. */
  private static final long LONGEST_STEP_MILLIS = 500;

  private static final Duration FORGOTTEN_AFTER = Duration.ofDays(1);

  private final long waitMillis;
  private final InputLog input;
  private final Map<Reading.Key, Room> rooms = new HashMap<>();
  private final Set<Room> waiting = new LinkedHashSet<>();
  private ProcessorContext<String, RoomEvent> context;
  private RoomStore store;
  private AnsweredRecords counted;
  private Now now;
  private @Nullable Cancellable timer;

  @SuppressWarnings("NullAway.Init") // Streams calls init before anything else
  RoomProcessor(Duration wait, InputLog input) {
    this.input = input;
    waitMillis = wait.toMillis();
  }

  @Override
  public void init(ProcessorContext<String, RoomEvent> newContext) {
    context = newContext;
    KeyValueStore<String, byte[]> bytes = context.getStateStore(RoomStore.NAME);
    store = new RoomStore(bytes);
    int partition = context.taskId().partition();
    counted =
        new AnsweredRecords(bytes, RoomStore.ANSWERED_KEY, mark -> input.skipTo(partition, mark));
    now = new Now(0, context.currentSystemTimeMs());
    timer = null;
    rooms.clear();
    waiting.clear();
    store.restore(
        sent -> rooms.put(sent.key(), new Room(sent, store, waitMillis)),
        (number, reading) -> waitingRoom(reading.key()).restore(number, reading, now));
    runTimerWhileWaiting();
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long offset = context.recordMetadata().orElseThrow().offset();
    if (counted.includes(offset)) {
      return;
    }
    counted.add(offset, record);
    step(context.currentSystemTimeMs());
    Reading reading = RoomStore.parse(record.value(), Reading.class);
    if (!rooms.containsKey(reading.key())) {
      forgetIdleRooms();
    }
    waitingRoom(reading.key()).add(reading, record.timestamp(), now);
    runTimerWhileWaiting();
  }

  @Override
  public void close() {
    Commits.ofThisThread().forget(context);
  }

  private Room waitingRoom(Reading.Key key) {
    Room room =
        rooms.computeIfAbsent(
            key, unused -> new Room(SentSeconds.none(key, now.wall()), store, waitMillis));
    waiting.add(room);
    return room;
  }

  private void tick(long wall) {
    step(wall);
    for (Room room : waiting) {
      room.advance(now, event -> context.forward(new Record<>(event.getRoom(), event, wall)));
    }
    waiting.removeIf(room -> !room.isWaiting());
    Commits.ofThisThread().request(context, COMMIT_SPACING);
    runTimerWhileWaiting();
  }

  private void step(long wall) {
    long passed = Math.max(0, wall - now.wall());
    now =
        new Now(
            now.running() + (timer == null ? passed : Math.min(passed, LONGEST_STEP_MILLIS)), wall);
  }

  /** An idle stage has no timer, and so nothing to commit. */
  private void runTimerWhileWaiting() {
    if (!waiting.isEmpty() && timer == null) {
      timer = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
    } else if (waiting.isEmpty() && timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private void forgetIdleRooms() {
    for (Map.Entry<Reading.Key, Room> entry : Map.copyOf(rooms).entrySet()) {
      Room room = entry.getValue();
      if (!waiting.contains(room) && now.wall() - room.changed() > FORGOTTEN_AFTER.toMillis()) {
        rooms.remove(entry.getKey());
        store.forget(entry.getKey());
      }
    }
  }
}
