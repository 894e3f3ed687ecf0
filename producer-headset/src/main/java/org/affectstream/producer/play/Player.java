package org.affectstream.producer.play;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.producer.send.Markers;
import org.affectstream.producer.send.Outlet;
import org.affectstream.schemas.Times;
import org.jspecify.annotations.Nullable;

/**
 * Plays any number of headsets on the calling thread.
 *
 * <pre>{@code
 * try (ChunkSender sender = new ChunkSender(settings);
 *     Player player = new Player(SimulatedPeople.headsets(8, seed), sender)) {
 *   player.sendBaselines();
 *   player.play(20, 1);
 * }
 * }</pre>
 */
public final class Player implements AutoCloseable {
  public static final double FULL_SPEED = Double.POSITIVE_INFINITY;
  public static final double TO_THE_END = Double.POSITIVE_INFINITY;

  /** With many headsets, waking for each chunk would cost more than sending it. */
  private static final long SHORTEST_SLEEP_NANOS = 4_000_000;

  private record Turn(double due, Feed feed) {}

  private final List<Feed> feeds = new ArrayList<>();

  /** What other threads ask of the playing one; each also ends its wait. */
  private final BlockingQueue<Runnable> requests = new LinkedBlockingQueue<>();

  private volatile boolean stopped;

  public Player(List<? extends Playable> headsets, Outlet outlet) {
    this(headsets, outlet, Chunker.USUAL_LENGTH);
  }

  /** Opens every source, so that a bad one is refused before anything is sent. */
  public Player(List<? extends Playable> headsets, Outlet outlet, int chunkLength) {
    Function<Layout, Chunker> chunkers = layout -> new Chunker(layout, chunkLength, headsets::size);
    try {
      headsets.forEach(headset -> feeds.add(new Feed(headset, outlet, chunkers)));
    } catch (RuntimeException e) {
      feeds.forEach(Feed::end);
      throw e;
    }
  }

  /** Sends each headset's opening baseline at full speed. Undated signal ends at the present. */
  public void sendBaselines() {
    long now = nowMicros();
    feeds.forEach(feed -> feed.prepareBaseline(now));
    List<Feed> resting = new ArrayList<>(feeds);
    while (!stopped && !resting.isEmpty()) {
      resting.removeIf(feed -> !feed.inBaseline());
      resting.forEach(Feed::sendNext);
    }
  }

  /**
   * Sends that many more seconds of each headset's signal, each chunk when its last sample is due.
   * Undated signal goes on from the present, so at speed 1 its times are the wall clock's. Real
   * headsets are not in step, so their starts are spread over one second.
   */
  public void play(double seconds, double speed) {
    long now = nowMicros();
    long started = System.nanoTime();
    PriorityQueue<Turn> turns = new PriorityQueue<>(Comparator.comparingDouble(Turn::due));
    for (int i = 0; i < feeds.size(); i++) {
      feeds.get(i).preparePlay(now, (double) i / feeds.size(), seconds);
      schedule(feeds.get(i), turns);
    }
    while (!stopped && !turns.isEmpty()) {
      long dueNanos = (long) (turns.element().due() / speed * 1e9);
      Runnable request = awaitRequest(dueNanos - (System.nanoTime() - started));
      if (request != null) {
        request.run();
      } else {
        Feed feed = turns.remove().feed();
        if (feed.hasNext()) {
          feed.sendNext();
          schedule(feed, turns);
        }
      }
    }
  }

  /** Has a headset, or all for "*", start a new session. Any thread may call. */
  public void newSession(String headset, @Nullable String participant) {
    requests.add(
        () ->
            feeds.stream()
                .filter(feed -> Markers.concerns(headset, feed.headset()))
                .forEach(feed -> feed.newSession(participant)));
  }

  /** Makes the playing thread return soon. Any thread may call. */
  public void stop() {
    stopped = true;
    requests.add(() -> {});
  }

  /** Seconds of signal sent, summed over the headsets. */
  public double secondsSent() {
    return feeds.stream().mapToDouble(Feed::secondsSent).sum();
  }

  /** Ends every session with its last chunk. Call it on the playing thread. */
  @Override
  public void close() {
    feeds.forEach(Feed::end);
  }

  private static void schedule(Feed feed, PriorityQueue<Turn> turns) {
    if (feed.hasNext()) {
      turns.add(new Turn(feed.due(), feed));
    }
  }

  /** An interrupt means stop; it is not kept, since the last chunks have yet to be sent. */
  private @Nullable Runnable awaitRequest(long nanos) {
    try {
      return requests.poll(
          nanos > 0 ? Math.max(nanos, SHORTEST_SLEEP_NANOS) : 0, TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      return this::stop;
    }
  }

  private static long nowMicros() {
    return Times.micros(Instant.now());
  }
}
