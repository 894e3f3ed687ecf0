package org.affectstream.producer.play;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.send.Markers;
import org.jspecify.annotations.Nullable;

/**
 * One participant of a study as a headset. Their rows make one session, or several if the
 * recordings differ in rate or channels.
 */
public final class PlayedParticipant implements Playable {
  private final String headset;
  private final String participant;
  private final Deque<StudyRecording> sessions = new ArrayDeque<>();

  /** A headset for each participant that has a trial, named after them. */
  public static List<PlayedParticipant> allOf(Study study, Feedback feedback) {
    return study.participants().stream()
        .map(participant -> new PlayedParticipant(participant, participant, study, feedback))
        .toList();
  }

  public PlayedParticipant(String headset, String participant, Study study, Feedback feedback) {
    this.headset = Markers.checkHeadset(headset);
    this.participant = Limits.checkId("participant id", participant);
    List<Trial> rows = new ArrayList<>(study.baselinesOf(participant));
    study.trials().stream().filter(row -> row.participant().equals(participant)).forEach(rows::add);
    Map<RecordingSource, RecordingInfo> infos = new HashMap<>();
    Map<Kind, List<Trial>> byKind = new LinkedHashMap<>();
    for (Trial row : rows) {
      RecordingInfo info = infos.computeIfAbsent(row.source(), source -> infoOf(source, feedback));
      byKind.computeIfAbsent(Kind.of(info), kind -> new ArrayList<>()).add(row);
    }
    if (byKind.size() > 1) {
      feedback.warn(
          study.name()
              + ": the recordings of "
              + participant
              + " differ in rate or channels, so they play as "
              + byKind.size()
              + " sessions, each of which needs its own baseline");
    }
    for (List<Trial> group : byKind.values()) {
      sessions.add(
          new StudyRecording(
              group, group.stream().map(row -> infos.get(row.source())).toList(), feedback));
    }
  }

  @Override
  public String headset() {
    return headset;
  }

  @Override
  public @Nullable Take nextTake() {
    StudyRecording session = sessions.pollFirst();
    return session == null ? null : new Take(participant, session, session.trials());
  }

  private static RecordingInfo infoOf(RecordingSource source, Feedback feedback) {
    try (Recording recording = source.open(feedback)) {
      return recording.info();
    }
  }

  /** What recordings must share to be one session; the channels' order may differ. */
  private record Kind(double rate, double mains, List<String> channels, boolean simulated) {
    static Kind of(RecordingInfo info) {
      Layout layout = info.layout();
      return new Kind(
          layout.rate(),
          layout.mains(),
          layout.channels().stream().map(Channel::name).sorted().toList(),
          info.simulated());
    }
  }
}
