package org.affectstream.producer.lsl;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.study.MarkerStudy;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.live.LiveSource;
import org.affectstream.producer.send.Markers;
import org.jspecify.annotations.Nullable;

/**
 * One run's view of the LSL streams on the network: it makes headsets of EEG streams, and follows
 * marker streams. Nothing is loaded or sent before {@link #start}.
 */
public final class LslNetwork implements AutoCloseable {
  public static final String PREFIX = "lsl:";

  /** The source that stands for every EEG stream. */
  public static final String ALL = PREFIX + "all";

  /** How long after the start a named stream is waited for, before it is said to be missing. */
  private static final Duration TO_APPEAR = Duration.ofSeconds(6);

  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(250);
  private static final int MOST_MARKER_STREAMS = 64;
  private static final int MOST_TEXTS_KEPT = 1000;

  /** Told of each marker, with its time in microseconds since 1970. */
  public interface MarkerListener {
    void mark(long time, String text);
  }

  private final Consumer<String> news;
  private final Feedback feedback;
  private final Assignments assignments = new Assignments();
  private final List<Consumer<List<Listing>>> watchers = new ArrayList<>();
  private final Set<String> ids = new HashSet<>();
  private final Set<String> followed = ConcurrentHashMap.newKeySet();
  private final Set<String> markerTexts = ConcurrentHashMap.newKeySet();
  private final CountDownLatch closed = new CountDownLatch(1);
  private @Nullable Resolver resolver;
  private long startedAt;

  /** {@code news} is told which streams are taken. */
  public LslNetwork(Consumer<String> news, Feedback feedback) {
    this.news = news;
    this.feedback = feedback;
  }

  public static boolean isSource(String source) {
    return source.regionMatches(true, 0, PREFIX, 0, PREFIX.length());
  }

  /** A headset's id for a stream's name, for want of a better one. */
  public static String idOf(String name) {
    String id = name.replaceAll("\\p{Cc}", " ").strip();
    return id.isEmpty() || id.equals(Markers.ALL_HEADSETS)
        ? "lsl"
        : id.substring(0, Math.min(id.length(), Limits.ID_LENGTH - 10));
  }

  /** The stream that {@code lsl:NAME} names. Its warnings go to {@code about}. */
  public LiveSource source(String source, ReadOptions options, Feedback about) {
    String name = source.substring(PREFIX.length());
    if (source.equalsIgnoreCase(ALL)) {
      throw new InputException(ALL + " cannot be a row of a rig, which names one headset's stream");
    }
    if (name.isBlank()) {
      throw new InputException(
          PREFIX + " needs a stream's name after it, or all; 'affect devices --lsl' lists them");
    }
    return new LslSource(name, this, assignments.claim(name), options, about);
  }

  /** Has each EEG stream become a headset as it appears. Call it before {@link #start}. */
  public void takeAll(ReadOptions options, Consumer<Headset> joined) {
    watchers.add(
        listings -> {
          if (sinceStart().compareTo(Resolver.FIRST_ANSWERS) > 0) {
            assignments
                .claimNewcomers()
                .forEach(
                    (stream, claim) -> joined.accept(headsetOf(stream, claim, listings, options)));
          }
        });
  }

  /**
   * Has marker streams followed as they appear. Call it before {@link #start}.
   *
   * @param names their names or source ids; empty for every marker stream
   */
  public void followMarkers(List<String> names, MarkerListener listener) {
    watchers.add(
        listings -> {
          for (Listing stream : listings) {
            if (isWanted(stream, names)
                && followed.size() < MOST_MARKER_STREAMS
                && followed.add(stream.uid())) {
              inBackground("markers " + stream.name(), () -> follow(stream, listener));
            }
          }
        });
  }

  /** A warning for each label that no marker has had so far, since its code is likely misspelt. */
  public List<String> markersMissed(MarkerStudy trials) {
    Set<String> met =
        markerTexts.stream()
            .flatMap(text -> trials.labelOf(text).stream())
            .collect(Collectors.toSet());
    String seen =
        markerTexts.isEmpty()
            ? "no marker came at all"
            : "the markers were " + InputFiles.quote(markerTexts.stream().sorted().toList());
    return trials.labels().entrySet().stream()
        .filter(code -> !met.contains(code.getValue()) && markerTexts.size() < MOST_TEXTS_KEPT)
        .map(code -> "no trial has the marker " + InputFiles.quote(code.getKey()) + "; " + seen)
        .toList();
  }

  /** Starts looking for streams. */
  public void start() {
    Resolver started = new Resolver();
    resolver = started;
    startedAt = System.nanoTime();
    inBackground(
        "lsl streams",
        () -> {
          while (goOnAfter(BETWEEN_LOOKS)) {
            List<Listing> listings = started.listings();
            assignments.update(listings, System.nanoTime());
            watchers.forEach(watcher -> watcher.accept(listings));
          }
        });
  }

  /** Any thread may call, also more than once. */
  @Override
  public void close() {
    closed.countDown();
    if (resolver != null) {
      resolver.close();
    }
  }

  Assignments assignments() {
    return assignments;
  }

  void say(String line) {
    news.accept(line);
  }

  Inlet inlet(Listing stream) throws IOException {
    return Objects.requireNonNull(resolver).inlet(stream);
  }

  /** At the start it waits for all streams to answer, since a second may have the same name. */
  Listing streamFor(Assignments.Claim claim) throws IOException {
    goOnAfter(Resolver.FIRST_ANSWERS.minus(sinceStart()));
    while (true) {
      try {
        return assignments.streamFor(claim);
      } catch (IOException e) {
        if (sinceStart().compareTo(TO_APPEAR) > 0 || !goOnAfter(BETWEEN_LOOKS)) {
          throw e;
        }
      }
    }
  }

  /** Namesakes are told apart by their source ids, which stay the same from day to day. */
  private Headset headsetOf(
      Listing stream, Assignments.Claim claim, List<Listing> all, ReadOptions options) {
    boolean shared =
        ids.contains(idOf(stream.name()))
            || all.stream()
                    .filter(other -> other.holdsEeg() && other.name().equals(stream.name()))
                    .count()
                > 1;
    String stem =
        idOf(
            stream.name()
                + (shared && !stream.sourceId().isEmpty() ? "-" + stream.sourceId() : ""));
    String id = stem;
    for (int number = 2; !ids.add(id); number++) {
      id = stem + "-" + number;
    }
    return new Headset(
        id, id, new LslSource(stream.name(), this, claim, options, Headset.named(id, feedback)));
  }

  /** A stream that is named may also be a trigger channel with a regular rate. */
  private static boolean isWanted(Listing stream, List<String> names) {
    return names.isEmpty()
        ? stream.holdsMarkers()
        : names.stream().anyMatch(stream::isCalled)
            && (stream.holdsMarkers() || stream.channels() == 1);
  }

  /** The stream is opened before its clock is measured, so that no early marker is missed. */
  private void follow(Listing stream, MarkerListener listener) {
    try (Inlet inlet = inlet(stream)) {
      inlet.open();
      say("Markers from " + stream.title());
      inlet.measureClock();
      MarkerListener noting =
          (time, text) -> {
            if (markerTexts.size() < MOST_TEXTS_KEPT) {
              markerTexts.add(text);
            }
            listener.mark(time, text);
          };
      new MarkerReader(stream, noting, feedback).read(inlet, () -> closed.getCount() > 0);
    } catch (IOException | InputException e) {
      if (closed.getCount() > 0) {
        feedback.warn("no more markers from " + stream.title() + " for now: " + e.getMessage());
      }
      goOnAfter(Resolver.FIRST_ANSWERS);
    } finally {
      followed.remove(stream.uid());
    }
  }

  private Duration sinceStart() {
    return Duration.ofNanos(System.nanoTime() - startedAt);
  }

  private boolean goOnAfter(Duration pause) {
    try {
      return !closed.await(pause.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private static void inBackground(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }
}
