package org.affectstream.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.store.Archive;
import org.affectstream.store.label.PlacedMarker;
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
 * @param usable the share of its windows that could give a result; null without band events
 * @param notes the first 20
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
    boolean ended,
    @Nullable Double usable,
    @Nullable String room,
    List<String> notes) {
  private static final int MOST_NOTES = 20;

  /** What is wrong with the sessions' trials is told as warnings. */
  public static List<SessionSummary> of(
      Archive archive, List<ArchivedSession> sessions, Feedback feedback) {
    List<UsableWindows> windows = sessions.stream().map(UsableWindows::new).toList();
    Map<String, List<UsableWindows>> byId =
        windows.stream().collect(Collectors.groupingBy(own -> own.session().name()));
    archive.events(
        new EventTable<>(Topic.BANDS, Set.of("quality")).alsoReading(WindowKey.FIELDS),
        event -> byId.getOrDefault(event.getSession(), List.of()).forEach(own -> own.take(event)));
    archive.events(
        new EventTable<>(Topic.EMOTION, Set.of("status")).alsoReading(WindowKey.FIELDS),
        event -> byId.getOrDefault(event.getSession(), List.of()).forEach(own -> own.take(event)));
    List<SessionSummary> summaries = new ArrayList<>();
    for (UsableWindows own : windows) {
      Timeline timeline = archive.timeline(own.session());
      timeline.problems().forEach(feedback::warn);
      summaries.add(of(timeline, own));
    }
    return summaries;
  }

  private static SessionSummary of(Timeline timeline, UsableWindows windows) {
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
        windows.channelShare(),
        (int) timeline.trainable().stream().filter(trial -> !trial.isBaseline()).count(),
        info.simulated(),
        session.extent().ended(),
        windows.windowShare(),
        info.room(),
        timeline.markers().stream()
            .filter(PlacedMarker::inside)
            .map(PlacedMarker::marker)
            .filter(marker -> marker.getKind() == MarkerKind.NOTE)
            .map(Marker::getText)
            .limit(MOST_NOTES)
            .toList());
  }
}
