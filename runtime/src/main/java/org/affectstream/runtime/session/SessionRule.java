package org.affectstream.runtime.session;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Verdict.Kind;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;

/** Says whether a chunk is new, a repeat, or refused and why. */
public final class SessionRule {
  /*
   * The stages read the samples topic at different times, days apart after an outage. So a verdict
   * depends only on the records and their timestamps, never on the clock.
   *
   * One chunk cannot tell a stray index from a real jump, but the next one can. So a chunk that is
   * out of place is refused and its end noted, and the session follows only if the next chunk goes
   * on from there. That works forwards, for a jump that the chunk's time does not bear out, and
   * backwards, when a stray index looked like a gap and was taken.
   */

  /** The property that says after how many silent minutes a session is forgotten. */
  public static final String SILENCE_MINUTES = "affect.session.silence.minutes";

  /** The property that says how many sessions of one headset may be open. */
  public static final String OPEN_PER_HEADSET = "affect.sessions.per.headset";

  /** Set by a replay, whose chunks were all taken once and come without the refused ones. */
  private static final String REPLAYED = "affect.session.replayed";

  /** How many of a headset's sessions are remembered beyond those that may be open. */
  private static final int ENDED_PER_HEADSET = 100;

  /** A stray index this near costs too little to risk refusing a real gap's first chunk. */
  private static final double SHORT_JUMP_SECONDS = 2;

  /** Shorter than 2^31 samples at the highest rate. */
  private static final double LONG_JUMP_SECONDS = Duration.ofHours(12).toSeconds();

  /** Too little signal for a window, so no result has come from it. */
  private static final double LONGEST_STRAY_SECONDS = 1;

  private static final double ROUNDING_SECONDS = 0.002;
  private static final double JITTER_SECONDS = 1;

  private static final Comparator<Progress> NEWEST_FIRST =
      Comparator.comparingLong(Progress::sentMillis).thenComparingLong(Progress::serial).reversed();

  private final Duration silence;
  private final int openPerHeadset;
  private final boolean replayed;

  public SessionRule(ClientSettings settings) {
    silence = Duration.ofMinutes(settings.positive(SILENCE_MINUTES, 24 * 60));
    openPerHeadset = settings.positive(OPEN_PER_HEADSET, 8);
    replayed = settings.property(REPLAYED).isPresent();
  }

  /** Settings under which every jump is believed, and an id that starts over is a new session. */
  public static ClientSettings forReplay(ClientSettings settings) {
    return settings.with(REPLAYED, "true");
  }

  /** After this long without a new sample, a session's id is free again. */
  public Duration silence() {
    return silence;
  }

  /**
   * @param before the session's progress; null if none is remembered
   * @param description the chunk's, from {@link Hashes#ofDescription}
   * @param sentMillis the record's Kafka timestamp
   * @return for {@link Kind#BEGINS}, a verdict whose progress must go through {@link #makeRoom}
   */
  public Verdict judge(
      @Nullable Progress before, Chunk chunk, String description, long sentMillis) {
    if (before == null) {
      return begin(chunk, description, sentMillis);
    }
    SampleBlock block = chunk.block();
    boolean changed = !before.description().isEmpty() && !before.description().equals(description);
    boolean behind = block.length() > 0 && block.firstSample() < before.endSample();
    boolean expired = isExpired(before, sentMillis);
    if ((expired && before.ended()) || ((expired || replayed) && (changed || behind))) {
      return begin(chunk, description, sentMillis);
    }
    if (changed) {
      return refuse(
          chunk,
          before,
          "the participant, room, rate, channels, mains or simulated mark changed within session "
              + chunk.session().session()
              + "; start a new session");
    }
    if (behind) {
      return judgeBehind(before, chunk, sentMillis);
    }
    return block.length() == 0
        ? nothingNew(before, chunk, sentMillis)
        : judgeAhead(before, chunk, sentMillis);
  }

  /**
   * Bounds what is held for a headset that begins a session. The sessions that it has left silent
   * longest give way, since a producer that crashed never ends its own.
   *
   * @param others the headset's other sessions
   * @param close is given each session that now counts as ended
   * @param forget is given each session that is no longer remembered
   * @return the new session's progress, numbered after the others
   */
  public <K> Progress makeRoom(
      Progress begun, Map<K, Progress> others, Consumer<K> close, Consumer<K> forget) {
    List<Map.Entry<K, Progress>> sessions =
        others.entrySet().stream()
            .filter(other -> other.getValue().sentMillis() != Progress.UNKNOWN)
            .filter(other -> !isExpired(other.getValue(), begun.sentMillis()))
            .sorted(Map.Entry.comparingByValue(NEWEST_FIRST))
            .toList();
    int open = 1;
    int ended = 0;
    long serial = 0;
    for (Map.Entry<K, Progress> session : sessions) {
      Progress other = session.getValue();
      serial = Math.max(serial, other.serial());
      if (other.ended() || ++open > openPerHeadset) {
        if (++ended > ENDED_PER_HEADSET) {
          forget.accept(session.getKey());
        } else if (!other.ended()) {
          close.accept(session.getKey());
        }
      }
    }
    return new Progress(
        begun.description(),
        serial + 1,
        begun.coverage(),
        begun.endTime(),
        begun.sentMillis(),
        begun.refusedEnd(),
        begun.ended());
  }

  private boolean isExpired(Progress progress, long sentMillis) {
    return progress.sentMillis() != Progress.UNKNOWN
        && sentMillis - progress.sentMillis() > silence.toMillis();
  }

  private static Verdict begin(Chunk chunk, String description, long sentMillis) {
    Progress none = Progress.upTo(description, 0, false);
    return chunk.block().length() == 0 && !chunk.last()
        ? new Verdict(Kind.REPEAT, chunk, none, "")
        : take(Kind.BEGINS, none, Coverage.NONE, chunk, sentMillis);
  }

  /** The chunk has samples, and starts at or after the session's end. */
  private Verdict judgeAhead(Progress before, Chunk chunk, long sentMillis) {
    SampleBlock block = chunk.block();
    if (before.ended()) {
      return refuse(
          chunk,
          before,
          "session "
              + chunk.session().session()
              + " has ended, or has given way to "
              + openPerHeadset
              + " newer ones of its headset; start a new one");
    }
    if (before.coverage().meetsStray(block.firstSample(), block.endSample())) {
      return refuse(chunk, before, samples(chunk) + " meet those of an earlier, stray chunk");
    }
    boolean believed = replayed || isExpired(before, sentMillis) || followsRefused(before, chunk);
    if (!believed && isDoubtfulJump(before, chunk)) {
      return refuse(
          chunk,
          before.refusing(block),
          samples(chunk)
              + " lie far beyond the expected "
              + before.endSample()
              + "; the session goes on from there only if the next chunk does");
    }
    return take(Kind.CONTINUES, before, before.coverage(), chunk, sentMillis);
  }

  /** The chunk has samples, and starts before the session's end. */
  private Verdict judgeBehind(Progress before, Chunk chunk, long sentMillis) {
    SampleBlock block = chunk.block();
    if (before.coverage().lacksAnyOf(block.firstSample(), block.endSample())) {
      return leadsBack(before, chunk)
          ? take(Kind.GOES_BACK, before, before.coverage().beforeNewestGap(), chunk, sentMillis)
          : refuse(
              chunk,
              before.ended() ? before : before.refusing(block),
              samples(chunk)
                  + " came after later ones, up to "
                  + (before.endSample() - 1)
                  + "; send a session's chunks in order");
    }
    Chunk rest = chunk.from(before.endSample());
    boolean allOld = rest.block().length() == 0;
    if (hasAnotherTime(before, chunk, allOld ? ROUNDING_SECONDS : JITTER_SECONDS)) {
      return refuse(
          chunk,
          before,
          samples(chunk)
              + " came before, with another time; if the counter has wrapped or started over, start a new session");
    }
    if (allOld) {
      return nothingNew(before, rest, sentMillis);
    }
    return judgeAhead(before, rest, sentMillis);
  }

  private static Verdict nothingNew(Progress before, Chunk empty, long sentMillis) {
    return empty.last() && !before.ended()
        ? take(Kind.CONTINUES, before, before.coverage(), empty, sentMillis)
        : new Verdict(Kind.REPEAT, empty, before, "");
  }

  private static boolean isDoubtfulJump(Progress before, Chunk chunk) {
    SampleBlock block = chunk.block();
    double jump = seconds(chunk, block.firstSample() - before.endSample());
    boolean timeStayed =
        before.endTime() != Progress.UNKNOWN && (block.time() - before.endTime()) / 1e6 < jump / 2;
    return jump > LONG_JUMP_SECONDS || (jump > SHORT_JUMP_SECONDS && timeStayed);
  }

  private static boolean followsRefused(Progress before, Chunk chunk) {
    long first = chunk.block().firstSample();
    return before.refusedEnd() != Progress.UNKNOWN
        && first >= before.refusedEnd()
        && seconds(chunk, first - before.refusedEnd()) <= SHORT_JUMP_SECONDS;
  }

  /** Whether this is the second chunk in a row from within a long gap, with little after it. */
  private static boolean leadsBack(Progress before, Chunk chunk) {
    Coverage.Span gap = before.coverage().newestGap();
    SampleBlock block = chunk.block();
    return followsRefused(before, chunk)
        && seconds(chunk, before.endSample() - gap.to()) <= LONGEST_STRAY_SECONDS
        && block.firstSample() > gap.from()
        && seconds(chunk, gap.to() - block.endSample()) > SHORT_JUMP_SECONDS
        && !before.coverage().meetsStray(block.firstSample(), block.endSample());
  }

  /** Clocks drift, so a repeat's time need only be nearer its old place than the session's end. */
  private static boolean hasAnotherTime(Progress before, Chunk chunk, double slackSeconds) {
    if (before.endTime() == Progress.UNKNOWN) {
      return false;
    }
    double back = seconds(chunk, before.endSample() - chunk.block().firstSample());
    double backInTime = (before.endTime() - chunk.block().time()) / 1e6;
    return Math.abs(back - backInTime) > back / 2 + slackSeconds;
  }

  private static Verdict take(
      Kind kind, Progress before, Coverage coverage, Chunk chunk, long sentMillis) {
    SampleBlock block = chunk.block();
    Coverage after =
        block.length() == 0 ? coverage : coverage.plus(block.firstSample(), block.endSample());
    return new Verdict(kind, chunk, before.taking(chunk, after, sentMillis), "");
  }

  private static Verdict refuse(Chunk chunk, Progress after, String reason) {
    return new Verdict(Kind.REFUSED, chunk, after, reason);
  }

  private static double seconds(Chunk chunk, long samples) {
    return samples / chunk.session().layout().rate();
  }

  private static String samples(Chunk chunk) {
    return "samples "
        + chunk.block().firstSample()
        + " to "
        + (chunk.block().endSample() - 1)
        + " of session "
        + chunk.session().session();
  }
}
