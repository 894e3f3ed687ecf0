package org.affectstream.producer.play;

import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Limits;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.producer.send.Markers;
import org.jspecify.annotations.Nullable;

/** A recording as one headset's session. */
public final class PlayedRecording implements Playable {
  private final String headset;
  private final String participant;
  private final RecordingSource source;
  private final Feedback feedback;
  private boolean played;

  public PlayedRecording(
      String headset, String participant, RecordingSource source, Feedback feedback) {
    this.headset = Markers.checkHeadset(headset);
    this.participant = Limits.checkId("participant id", participant);
    this.source = source;
    this.feedback = feedback;
  }

  @Override
  public String headset() {
    return headset;
  }

  @Override
  public @Nullable Take nextTake() {
    if (played) {
      return null;
    }
    played = true;
    return Take.withoutTrials(participant, source.open(feedback));
  }
}
