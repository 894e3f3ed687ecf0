package org.affectstream.producer.play;

import java.util.ArrayDeque;
import java.util.Deque;
import org.affectstream.core.recording.Recording;
import org.affectstream.producer.send.Cue;

/**
 * One session's signal, ready to be played.
 *
 * @param trials those that have not been sent yet, oldest first. The recording adds each one no
 *     later than it gives the trial's first sample
 */
public record Take(String participant, Recording recording, Deque<Cue> trials) {
  public static Take withoutTrials(String participant, Recording recording) {
    return new Take(participant, recording, new ArrayDeque<>());
  }
}
