package org.affectstream.producer.spool;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.base.Feedback;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.send.TimeOfDay;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.specific.SpecificRecord;

/**
 * Writes every event to disk first, and sends it from there. One path serves whether the broker is
 * there or not, and a producer that is killed loses nothing that it had taken in.
 */
public final class SpooledOutlet implements Outlet, AutoCloseable {
  /** What becomes of a chunk that finds the spool full. */
  public enum WhenFull {
    /** For a device, which cannot wait. The session gets a gap. */
    DROP,
    /** For a file or the simulator. */
    WAIT
  }

  private record Unwritten(SpecificRecord event, byte[] entry) {}

  /** Half of the silence after which the features stage forgets a session. */
  public static final Duration LONGEST_BRIDGE = Duration.ofHours(12);

  private static final Duration NOTICED_AFTER = Duration.ofSeconds(3);
  private static final Duration BETWEEN_SYNCS = Duration.ofSeconds(1);

  /** What is kept in memory while the disk refuses it. */
  private static final long MOST_UNWRITTEN_BYTES = 64 << 20;

  private final SpoolFolder folder;
  private final List<Spool> spools;
  private final Spool current;
  private final long mostBytes;
  private final WhenFull whenFull;
  private final Feedback feedback;
  private final Shipper shipper;
  private final Thread thread;
  private final Deque<Unwritten> unwritten = new ArrayDeque<>();
  private long unwrittenBytes;
  private long progressAt = System.nanoTime();
  private long syncedAt = progressAt;
  private boolean away;
  private boolean hurried;
  private long dropped;
  private boolean dropping;

  /**
   * Takes over what earlier runs left for this cluster and prefix, and sends that first.
   *
   * @param prepared whether the caller has just run {@code Cluster.prepare}
   */
  public SpooledOutlet(
      ClientSettings settings,
      boolean prepared,
      Path root,
      long mostBytes,
      WhenFull whenFull,
      Feedback feedback) {
    this.folder = SpoolFolder.under(root, settings);
    this.spools = folder.open(feedback);
    this.current = spools.get(spools.size() - 1);
    this.mostBytes = mostBytes;
    this.whenFull = whenFull;
    this.feedback = feedback;
    spools.subList(0, spools.size() - 1).forEach(this::takeOver);
    this.shipper = new Shipper(settings, prepared, spools, this::progressed, feedback);
    this.thread = new Thread(shipper, "spool");
    thread.setDaemon(true);
    thread.start();
  }

  public Path folder() {
    return folder.path();
  }

  /** Bytes that the broker does not have yet. */
  public synchronized long backlog() {
    long bytes = unwrittenBytes;
    for (Spool spool : spools) {
      bytes += spool.backlog();
    }
    return bytes;
  }

  /** Why the broker turns the signal down; empty if it takes it, or is away. */
  public Optional<String> refusal() {
    return shipper.refusal();
  }

  /** Chunks that found no room. */
  public synchronized long dropped() {
    return dropped;
  }

  /** Last chunks and markers are small, and are never turned away for want of room. */
  @Override
  public void send(SampleChunk chunk) {
    add(chunk, !chunk.getLast());
  }

  @Override
  public void send(Marker marker) {
    add(marker, false);
  }

  /** The run is being stopped: nobody waits for room any more, and {@link #drain} gives up soon. */
  public synchronized void hurry() {
    hurried = true;
    notifyAll();
  }

  /** Waits until the broker has everything, or has stored nothing for that long. */
  public synchronized boolean drain(Duration patience, Duration patienceInAHurry)
      throws InterruptedException {
    long started = System.nanoTime();
    while (backlog() > 0) {
      writeWhatTheDiskTakes();
      noticeAbsence();
      long idle = Math.min(System.nanoTime() - started, System.nanoTime() - progressAt);
      if (idle > (hurried ? patienceInAHurry : patience).toNanos()) {
        return false;
      }
      wait(200);
    }
    return true;
  }

  /** What has not been sent stays on disk for the next run. */
  @Override
  public void close() {
    shipper.stop();
    thread.interrupt();
    try {
      thread.join(NOTICED_AFTER.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    spools.forEach(Spool::close);
  }

  private void takeOver(Spool left) {
    try {
      left.endOpenSessions();
    } catch (IOException e) {
      feedback.warn(left.folder() + ": its sessions cannot be ended: " + e.getMessage());
    }
    if (left.backlog() > 0) {
      feedback.warn(
          "first sending "
              + (left.backlog() + 1023) / 1024
              + " KB that an earlier run left in "
              + left.folder());
    }
  }

  private void add(SpecificRecord event, boolean needsRoom) {
    byte[] entry = Segment.entryOf(event);
    synchronized (this) {
      if (backlog() == 0) {
        progressAt = System.nanoTime();
      }
      writeWhatTheDiskTakes();
      noticeAbsence();
      if (needsRoom && !findRoom()) {
        drop();
        return;
      }
      dropping &= !needsRoom;
      unwritten.add(new Unwritten(event, entry));
      unwrittenBytes += entry.length;
      writeWhatTheDiskTakes();
    }
  }

  private boolean findRoom() {
    while (backlog() >= mostBytes || unwrittenBytes >= MOST_UNWRITTEN_BYTES) {
      if (whenFull == WhenFull.DROP || hurried) {
        return whenFull == WhenFull.WAIT;
      }
      try {
        wait(200);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return true;
      }
      writeWhatTheDiskTakes();
      noticeAbsence();
    }
    return true;
  }

  private void drop() {
    dropped++;
    if (!dropping) {
      dropping = true;
      feedback.warn(
          "the spool is full, so SIGNAL IS BEING LOST until the broker is back ("
              + TimeOfDay.now()
              + "); --spool-size allows more");
    }
  }

  /** While the broker keeps up there is nothing worth forcing to the disk. */
  private void writeWhatTheDiskTakes() {
    try {
      while (!unwritten.isEmpty()) {
        current.append(unwritten.getFirst().event(), unwritten.getFirst().entry());
        unwrittenBytes -= unwritten.removeFirst().entry().length;
        shipper.wake();
      }
      if (System.nanoTime() - Math.max(progressAt, syncedAt) > BETWEEN_SYNCS.toNanos()) {
        syncedAt = System.nanoTime();
        current.sync();
      }
    } catch (IOException e) {
      feedback.warn(
          folder()
              + ": cannot be written ("
              + e.getMessage()
              + "); signal is held in memory, and not sent, until it can");
    }
  }

  private void noticeAbsence() {
    long idle = System.nanoTime() - progressAt;
    if (!away && idle > NOTICED_AFTER.toNanos()) {
      away = true;
      feedback.warn(
          (refusal().isPresent()
                  ? "the broker refuses the signal ("
                  : "the broker or the registry is away (")
              + TimeOfDay.now()
              + "); keeping the signal in "
              + folder());
    }
    if (idle > LONGEST_BRIDGE.toNanos()) {
      feedback.warn(
          "away for over "
              + LONGEST_BRIDGE.toHours()
              + " hours: the signal will still be archived, but its live results may lack their baseline");
    }
  }

  private synchronized void progressed() {
    progressAt = System.nanoTime();
    if (away) {
      away = false;
      feedback.warn("the broker is back (" + TimeOfDay.now() + "); sending what was kept");
    }
    notifyAll();
  }
}
