package org.affectstream.web.live;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.producer.send.Markers;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.models.ModelIndex;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.ModelEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecord;

/**
 * The latest of every headset, folded from the topics' events. Any thread may read while one feeds.
 */
public final class Wall {
  /** The property that says after how many silent minutes a headset leaves the wall. */
  public static final String MINUTES = "affect.wall.minutes";

  public static final Duration FORGOTTEN_AFTER = Duration.ofMinutes(30);

  private static final int MOST_HEADSETS = 10_000;
  private static final int MARKERS_KEPT = 20;
  private static final int LONGEST_TEXT = 1000;
  private static final Duration WATCHED_FOR = Duration.ofSeconds(10);

  private static final Duration EXPLANATION_PATIENCE = Duration.ofSeconds(5);

  /** A marker in brief, as a headset's page lists it. */
  record Mark(String kind, String time, String text) {}

  /** A headset that fell silent after this window. */
  record Silent(BandsEvent last, Tile.Arrival arrival) {}

  private final InstantSource clock;
  private final Duration forgottenAfter;
  private final ModelIndex models = new ModelIndex();
  private final Map<String, Tile> tiles = new HashMap<>();
  private final Map<String, Deque<Mark>> marks = new HashMap<>();
  private volatile Withdrawals withdrawals = Withdrawals.NONE;
  private Instant lastAsked = Instant.MIN;
  private boolean explainerIsStuck;

  public Wall(InstantSource clock, Duration forgottenAfter) {
    this.forgottenAfter = forgottenAfter;
    this.clock = clock;
  }

  /** By headset id. */
  public synchronized List<HeadsetState> states() {
    return tiles.keySet().stream().sorted().flatMap(headset -> state(headset).stream()).toList();
  }

  public synchronized Optional<HeadsetState> state(String headset) {
    lastAsked = clock.instant();
    return tile(headset).flatMap(tile -> tile.state(lastAsked, this::hasModel));
  }

  /**
   * How far the headset's signal is dated from the time of its sending, if by more than a delay
   * could explain.
   */
  public synchronized Optional<Duration> ownCalendar(String headset) {
    return tile(headset).map(Tile::clockOffset).filter(offset -> offset.abs().toMinutes() >= 1);
  }

  synchronized Optional<BandsEvent> bands(String headset) {
    return tile(headset).flatMap(Tile::bands);
  }

  /** The latest for this headset or for all, newest first. */
  synchronized List<Mark> marks(String headset) {
    return Stream.of(headset, Markers.ALL_HEADSETS)
        .map(marks::get)
        .filter(Objects::nonNull)
        .flatMap(Deque::stream)
        .sorted(Comparator.comparing((Mark mark) -> Instant.parse(mark.time())).reversed())
        .limit(MARKERS_KEPT)
        .toList();
  }

  void take(SpecificRecord event, int partition, Instant sent) {
    if (event instanceof ModelEvent model) {
      models.apply(model); // Reading a model takes a while, and the index needs no lock.
    } else if (!withdrawals.cover(event, sent.toEpochMilli())) {
      fold(event, new Tile.Arrival(partition, sent, clock.instant()));
    }
  }

  /** Those whose silence wants explaining, by when it began; none while nobody is looking. */
  synchronized List<Silent> unexplained() {
    Instant now = clock.instant();
    if (lastAsked.isBefore(now.minus(WATCHED_FOR))) {
      return List.of();
    }
    return tiles.values().stream()
        .filter(tile -> tile.isUnexplained(now))
        .map(tile -> new Silent(tile.bands().orElseThrow(), tile.arrival()))
        .sorted(Comparator.comparing(silent -> silent.arrival().sent()))
        .toList();
  }

  synchronized void explain(Silent silent, boolean ended) {
    tile(silent.last().getHeadset())
        .filter(tile -> tile.arrival().equals(silent.arrival()))
        .ifPresent(tile -> tile.explain(ended));
    explainerIsStuck = false;
    notifyAll();
  }

  /**
   * Waits until it is known whether those headsets' silences are ends, so that a program that asks
   * once is not told "stale" of an ended session. While the broker is away, only one caller waits.
   */
  synchronized void awaitExplanations(Predicate<String> headsets) throws InterruptedException {
    lastAsked = clock.instant();
    long deadline = System.nanoTime() + EXPLANATION_PATIENCE.toNanos();
    while (!explainerIsStuck
        && unexplained().stream().anyMatch(silent -> headsets.test(silent.last().getHeadset()))) {
      long left = deadline - System.nanoTime();
      explainerIsStuck = left <= 0;
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  /** Takes down the tiles of people who have been forgotten, and shows nothing more of theirs. */
  synchronized void forget(Withdrawals all) {
    if (!all.all().equals(withdrawals.all())) {
      marks.clear(); // They are kept as text, which does not say whose they are.
    }
    withdrawals = all;
    tiles
        .values()
        .removeIf(
            tile ->
                tile.bands()
                    .filter(bands -> all.cover(bands, tile.arrival().sent().toEpochMilli()))
                    .isPresent());
  }

  synchronized void forgetOld() {
    Instant now = clock.instant();
    tiles.values().removeIf(tile -> tile.silence(now).compareTo(forgottenAfter) > 0);
    marks
        .keySet()
        .removeIf(headset -> !tiles.containsKey(headset) && !headset.equals(Markers.ALL_HEADSETS));
  }

  private synchronized void fold(SpecificRecord event, Tile.Arrival arrival) {
    if (event instanceof BandsEvent bands && isSound(bands)) {
      open(bands.getHeadset()).take(bands, arrival);
    } else if (event instanceof EmotionEvent emotion
        && open(emotion.getHeadset()).follows(emotion.getSession())) {
      open(emotion.getHeadset()).readings(emotion.getModelName()).take(emotion);
    } else if (event instanceof ValenceEvent valence
        && open(valence.getHeadset()).follows(valence.getSession())) {
      open(valence.getHeadset()).readings(valence.getModelName()).take(valence);
    } else if (event instanceof Marker marker) {
      note(marker);
    }
  }

  private void note(Marker marker) {
    if (marks.size() < MOST_HEADSETS || marks.containsKey(marker.getHeadset())) {
      Deque<Mark> latest = marks.computeIfAbsent(marker.getHeadset(), unused -> new ArrayDeque<>());
      latest.addFirst(new Mark(marker.getKind().name(), marker.getTime().toString(), text(marker)));
      if (latest.size() > MARKERS_KEPT) {
        latest.removeLast();
      }
    }
  }

  private static String text(Marker marker) {
    String text =
        Stream.concat(
                Stream.of(marker.getText(), marker.getLabel(), marker.getParticipant()),
                new TreeMap<>(marker.getRatings())
                    .entrySet().stream()
                        .map(
                            rating ->
                                rating.getKey()
                                    + " "
                                    + NumberText.plain(rating.getValue())
                                    + " of "
                                    + marker.getRatingScale()))
            .filter(part -> part != null && !part.isBlank())
            .collect(Collectors.joining(", "));
    return text.substring(0, Math.min(text.length(), LONGEST_TEXT));
  }

  private Optional<Tile> tile(String headset) {
    return Optional.ofNullable(tiles.get(headset));
  }

  /** Past the limit, the event goes to a tile that is not kept. */
  private Tile open(String headset) {
    Tile tile = tile(headset).orElseGet(() -> new Tile(clock.instant()));
    if (tiles.size() < MOST_HEADSETS) {
      tiles.putIfAbsent(headset, tile);
    }
    return tile;
  }

  private boolean hasModel(BandsEvent bands) {
    return models.hasModelFor(bands.getParticipant(), bands.getSimulated());
  }

  /** Anyone can write to the topic. */
  private static boolean isSound(BandsEvent bands) {
    return bands.getRate() >= 1
        && bands.getRate() <= Limits.RATE_HZ
        && bands.getSites().size() <= Limits.CHANNELS
        && bands.getQuality().size() == bands.getSites().size();
  }
}
