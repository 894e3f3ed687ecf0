package org.affectstream.producer.simulate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Chunker;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.play.Take;
import org.affectstream.producer.send.Cue;
import org.jspecify.annotations.Nullable;

/** The start of a simulated sitting, kept in memory as chunks. Two are equal only if identical. */
final class PremadeSitting implements RecordingSource {
  private static final Layout LAYOUT = SimulatedRecording.LAYOUT;
  private static final long BASELINE_SAMPLES = LAYOUT.samples(BaselineSearch.SECONDS_NEEDED);

  private final String participant;
  private final List<SampleBlock> chunks = new ArrayList<>();
  private final List<Cue> scenes;

  /** The baseline, then the staging's rounds of every emotion. */
  PremadeSitting(String participant, long seed, Staging staging) {
    this.participant = participant;
    long end =
        BASELINE_SAMPLES
            + LAYOUT.samples(staging.rounds() * Script.EMOTIONS.size() * staging.sceneSeconds());
    SimulatedRecording recording =
        new SimulatedRecording(SimulatedPeople.seedOf(participant, seed), staging, sample -> 0);
    Chunker chunker = new Chunker(LAYOUT, Chunker.USUAL_LENGTH);
    while (chunks.isEmpty() || chunks.get(chunks.size() - 1).endSample() < end) {
      chunker.add(recording.next(), chunks::add);
    }
    scenes = recording.trials().stream().filter(scene -> scene.to() <= end).toList();
  }

  List<Trial> rows() {
    return scenes.stream().map(this::row).toList();
  }

  /** A take that goes back to the first emotion whenever it has played the last. */
  Take endlessTake(String wearer) {
    return new Take(wearer, new Reader(true), new ArrayDeque<>(scenes.subList(0, 1)));
  }

  @Override
  public String name() {
    return "simulated " + participant;
  }

  @Override
  public Recording open(Feedback feedback) {
    return new Reader(false);
  }

  private Trial row(Cue scene) {
    String id = Objects.requireNonNull(scene.trial());
    return new Trial(
        id,
        participant,
        scene.text(),
        this,
        scene.from() / LAYOUT.rate(),
        scene.to() / LAYOUT.rate(),
        scene.valence(),
        name() + ", " + id);
  }

  private final class Reader implements Recording {
    private final boolean endless;
    private int position;
    private long nextSample;

    Reader(boolean endless) {
      this.endless = endless;
    }

    @Override
    public RecordingInfo info() {
      return SimulatedRecording.INFO;
    }

    @Override
    public @Nullable SampleBlock next() {
      if (position == chunks.size()) {
        if (!endless) {
          return null;
        }
        position = (int) (BASELINE_SAMPLES / chunks.get(0).length());
      }
      SampleBlock chunk = chunks.get(position++).movedTo(nextSample, LAYOUT.micros(nextSample));
      nextSample = chunk.endSample();
      return chunk;
    }

    @Override
    public List<Annotation> annotations() {
      return List.of();
    }

    @Override
    public void close() {}
  }
}
