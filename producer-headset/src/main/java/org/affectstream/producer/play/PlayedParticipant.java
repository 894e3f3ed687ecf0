package org.affectstream.producer.play;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.send.Markers;
import org.jspecify.annotations.Nullable;

/**
 * One participant of a study as a headset. Their rows make one session, or several if recordings
 * have baselines of their own, or differ in rate or channels.
 */
public final class PlayedParticipant implements Playable {
  /** A table's times are rounded, so an end this far past the recording's is that end. */
  private static final double END_SLACK_SECONDS = 0.01;

  private final String headset;
  private final String participant;
  private final Deque<StudyRecording> sessions = new ArrayDeque<>();

  /**
   * A headset for each participant that has a trial, named after them. It is for a study that has
   * just been read, so it warns of how the recordings play, but not again of what is odd in them.
   */
  public static List<PlayedParticipant> allOf(Study study, Feedback feedback) {
    return study.participants().stream()
        .map(
            participant ->
                new PlayedParticipant(participant, participant, study, feedback, Feedback.NONE))
        .toList();
  }

  public PlayedParticipant(String headset, String participant, Study study, Feedback feedback) {
    this(headset, participant, study, feedback, feedback);
  }

  private PlayedParticipant(
      String headset, String participant, Study study, Feedback feedback, Feedback ofFiles) {
    this.headset = Markers.checkHeadset(headset);
    this.participant = Limits.checkId("participant id", participant);
    for (List<Trial> sitting : sittings(study, participant)) {
      addSessions(sitting, feedback, ofFiles);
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

  /** As in training, a trial goes with its own recording's baseline, else with all the person's. */
  private static List<List<Trial>> sittings(Study study, String participant) {
    List<Trial> all = study.baselinesOf(participant);
    Map<List<Trial>, List<Trial>> byBaselines = new LinkedHashMap<>();
    for (Trial trial : study.trials()) {
      if (trial.participant().equals(participant)) {
        List<Trial> own = all.stream().filter(row -> row.source().equals(trial.source())).toList();
        byBaselines
            .computeIfAbsent(own.isEmpty() ? all : own, baselines -> new ArrayList<>(baselines))
            .add(trial);
      }
    }
    return List.copyOf(byBaselines.values());
  }

  private void addSessions(List<Trial> rows, Feedback feedback, Feedback ofFiles) {
    Map<RecordingSource, RecordingInfo> infos = new HashMap<>();
    Map<Kind, List<Trial>> byKind = new LinkedHashMap<>();
    for (Trial row : rows) {
      RecordingInfo info =
          infos.computeIfAbsent(row.source(), source -> checked(source, rows, ofFiles));
      byKind.computeIfAbsent(Kind.of(info), kind -> new ArrayList<>()).add(row);
    }
    if (byKind.size() > 1) {
      feedback.warn(
          "the recordings of "
              + participant
              + " differ in rate or channels, so they play as "
              + byKind.size()
              + " sessions, each of which needs its own baseline");
    }
    for (List<Trial> group : byKind.values()) {
      sessions.add(
          new StudyRecording(
              group,
              group.stream().map(row -> infos.get(row.source())).toList(),
              feedback,
              ofFiles));
    }
  }

  /** Refuses a row that lies past its recording's end, before anything is sent. */
  private static RecordingInfo checked(
      RecordingSource source, List<Trial> rows, Feedback feedback) {
    Trial furthest =
        rows.stream()
            .filter(row -> row.source().equals(source))
            .max(Comparator.comparingDouble(PlayedParticipant::secondsNeeded))
            .orElseThrow();
    try (Recording recording = source.open(feedback)) {
      Layout layout = recording.info().layout();
      long needed =
          Math.max(layout.samples(furthest.start()), layout.samples(secondsNeeded(furthest)) - 2);
      recording.skipTo(needed);
      for (SampleBlock block = recording.next(); block != null; block = recording.next()) {
        if (block.endSample() > needed) {
          return recording.info();
        }
      }
    }
    throw new InputException(furthest.place() + ": reaches past the end of " + source.name());
  }

  private static double secondsNeeded(Trial row) {
    return Double.isFinite(row.end()) ? row.end() - END_SLACK_SECONDS : row.start();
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
