package org.affectstream.web.experiment;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.web.live.HeadsetState;

/**
 * Judges a take's EEG by the band events of its time. It is usable if windows with every electrode
 * on cover half of it, and 3 s of it without a break, which leaves training a window of its own.
 */
final class SignalReview {
  private static final double UNBROKEN_SECONDS = 3;

  /** Windows' times are rounded, and so are a display's. */
  private static final double SLACK_SECONDS = 0.05;

  private SignalReview() {}

  /**
   * Leaves the take awaited while more of its signal may come.
   *
   * @param windows the headset's band events from before the take on, in order
   * @param ended whether the take's session is known to have ended
   */
  static void judge(Take take, Sitter sitter, List<BandsEvent> windows, boolean ended) {
    List<BandsEvent> own =
        windows.stream()
            .filter(window -> window.getSession().equals(take.session))
            .filter(window -> endOf(window, take) > 0 && startOf(window, take) < take.seconds)
            .sorted(Comparator.comparingLong(BandsEvent::getFirstSample))
            .toList();
    double covered = 0;
    double longest = 0;
    double stretchStart = 0;
    double reached = 0;
    long cleanUntil = 0;
    for (BandsEvent window : own) {
      if (isClean(window, sitter)) {
        double from = Math.max(0, startOf(window, take));
        double to = Math.min(take.seconds, endOf(window, take));
        stretchStart = from > reached + SLACK_SECONDS ? from : stretchStart;
        covered += Math.max(0, to - Math.max(from, reached));
        reached = Math.max(reached, to);
        longest = Math.max(longest, reached - stretchStart);
        cleanUntil =
            window.getFirstSample() + (long) ((to - startOf(window, take)) * window.getRate());
      }
    }
    boolean usable =
        covered >= take.seconds / 2
            && longest >= Math.min(take.seconds, UNBROKEN_SECONDS) - SLACK_SECONDS;
    if (ended || hasPassed(take, windows)) {
      take.cleanUntil = cleanUntil;
      take.signal =
          usable
              ? Take.Signal.USABLE
              : own.stream().allMatch(window -> isClean(window, sitter))
                  ? Take.Signal.MISSING
                  : Take.Signal.LOOSE;
    }
  }

  /** A headset's events keep their order, so one that starts after the take closes it. */
  private static boolean hasPassed(Take take, List<BandsEvent> windows) {
    Instant end = take.endTime();
    return windows.stream()
        .anyMatch(
            window ->
                window.getSession().equals(take.session)
                    ? endOf(window, take) >= take.seconds
                    : window.getTime().isAfter(end));
  }

  private static boolean isClean(BandsEvent window, Sitter sitter) {
    return IntStream.range(0, Math.min(window.getSites().size(), window.getQuality().size()))
        .filter(site -> !sitter.sitesGivenUp.contains(window.getSites().get(site)))
        .noneMatch(site -> HeadsetState.isFault(window.getQuality().get(site)));
  }

  /** In seconds from the take's start. */
  private static double startOf(BandsEvent window, Take take) {
    return (Times.micros(window.getTime()) - take.start) / 1e6;
  }

  private static double endOf(BandsEvent window, Take take) {
    return startOf(window, take) + window.getLength() / window.getRate();
  }
}
