package org.affectstream.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Quality;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.label.Timeline;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.WindowKey;
import org.jspecify.annotations.Nullable;

/**
 * One line of {@code archive list}.
 *
 * @param start in ISO-8601
 * @param seconds from the first sample to the last, gaps included
 * @param samples on each channel
 * @param quality the share of its windows' channels that were usable; null without band events
 * @param trials the usable ones, without baselines
 * @param ended false while it runs, or if its producer died
 */
public record SessionSummary(
    String session,
    String headset,
    String participant,
    String start,
    double seconds,
    long samples,
    double rate,
    List<String> channels,
    int gaps,
    @Nullable Double quality,
    int trials,
    boolean simulated,
    boolean ended) {
  private static final Set<String> UNUSABLE =
      Stream.of(Quality.values())
          .filter(quality -> !quality.usable())
          .map(Quality::name)
          .collect(Collectors.toSet());

  /** What is wrong with the sessions' trials is told as warnings. */
  public static List<SessionSummary> of(
      Archive archive, List<ArchivedSession> sessions, Feedback feedback) {
    Map<String, List<ArchivedSession>> byId =
        sessions.stream().collect(Collectors.groupingBy(ArchivedSession::name));
    Map<ArchivedSession, IntSummaryStatistics> usable = new HashMap<>();
    archive.events(
        new EventTable<>(Topic.BANDS, Set.of("quality")).alsoReading(WindowKey.FIELDS),
        bands -> {
          for (ArchivedSession session : byId.getOrDefault(bands.getSession(), List.of())) {
            if (session.owns(bands)) {
              IntSummaryStatistics share =
                  usable.computeIfAbsent(session, unused -> new IntSummaryStatistics());
              bands.getQuality().forEach(word -> share.accept(UNUSABLE.contains(word) ? 0 : 1));
            }
          }
        });
    List<SessionSummary> summaries = new ArrayList<>();
    for (ArchivedSession session : sessions) {
      Timeline timeline = archive.timeline(session);
      timeline.problems().forEach(feedback::warn);
      summaries.add(of(timeline, usable.get(session)));
    }
    return summaries;
  }

  private static SessionSummary of(Timeline timeline, @Nullable IntSummaryStatistics usable) {
    ArchivedSession session = timeline.session();
    SessionInfo info = session.info();
    return new SessionSummary(
        info.session(),
        info.headset(),
        info.participant(),
        session.start().toString(),
        session.seconds(),
        session.extent().samples(),
        info.layout().rate(),
        info.layout().channels().stream().map(Channel::name).toList(),
        session.extent().gaps(),
        usable == null ? null : usable.getAverage(),
        (int) timeline.trainable().stream().filter(trial -> !trial.isBaseline()).count(),
        info.simulated(),
        session.extent().ended());
  }
}
