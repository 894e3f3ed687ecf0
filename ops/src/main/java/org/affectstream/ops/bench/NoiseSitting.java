package org.affectstream.ops.bench;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.producer.play.Playable;
import org.affectstream.producer.play.Take;
import org.affectstream.producer.send.Cue;

/**
 * Simulated signal for any number of sites at any rate: some seconds of red noise, over and over.
 */
final class NoiseSitting implements RecordingSource {
  static final List<Site> SITES =
      Site.listOf(
          ("Fp1 Fp2 C3 C4 O1 O2 Fz Cz F3 F4 P3 P4 F7 F8 T7 T8 P7 P8 Pz Oz FC1 FC2 FC5 FC6 CP1 CP2 CP5 CP6 AF3 AF4 PO3 PO4 "
                  + "F1 F2 F5 F6 FC3 FC4 FT7 FT8 C1 C2 C5 C6 CP3 CP4 TP7 TP8 P1 P2 P5 P6 AF7 AF8 PO7 PO8 P9 P10 Fpz AFz FCz CPz POz Iz")
              .split(" ", -1));

  private static final Map<String, Double> VALENCES =
      Map.of("negative", -1.0, "neutral", 0.0, "positive", 1.0);
  private static final int LOOP_BLOCKS = 16 * 60;
  private static final double TRIAL_SECONDS = 12;
  private static final double MICROVOLTS_A_COUNT = 0.05;

  private final Layout layout;
  private final int blockLength;

  /** Each of shape [sites * blockLength], in counts. */
  private final List<int[]> loop = new ArrayList<>();

  NoiseSitting(int sites, double rate) {
    layout =
        new Layout(
            rate,
            SITES.stream()
                .limit(sites)
                .map(site -> Channel.unlimited(site.name(), site, MICROVOLTS_A_COUNT))
                .toList());
    blockLength = (int) Math.round(rate / 16);
    Random random = new Random(1);
    double[] level = new double[sites];
    while (loop.size() < LOOP_BLOCKS) {
      int[] counts = new int[sites * blockLength];
      for (int at = 0; at < counts.length; at++) {
        int site = at / blockLength;
        level[site] = 0.98 * level[site] + 40 * random.nextGaussian();
        counts[at] = (int) Math.round(level[site]);
      }
      loop.add(counts);
    }
  }

  /** Its labels mean nothing: the model is only there to cost what a real one does. */
  Study study(int people) {
    List<Trial> rows = new ArrayList<>();
    double start = 0;
    for (int person = 1; person <= people; person++) {
      for (String label : List.of(Trial.BASELINE, "negative", "neutral", "positive")) {
        Double valence = VALENCES.get(label);
        rows.add(
            new Trial(
                label, "p" + person, label, this, start, start + TRIAL_SECONDS, valence, name()));
        start += TRIAL_SECONDS;
      }
    }
    return new Study(name(), rows);
  }

  Playable wornAs(String headset) {
    Cue baseline =
        new Cue(
            0, layout.samples(BaselineSearch.SECONDS_NEEDED), Trial.BASELINE, Trial.BASELINE, null);
    return new Playable() {
      @Override
      public String headset() {
        return headset;
      }

      @Override
      public Take nextTake() {
        return new Take(headset, open(Feedback.NONE), new ArrayDeque<>(List.of(baseline)));
      }
    };
  }

  @Override
  public String name() {
    return "simulated noise";
  }

  @Override
  public Recording open(Feedback feedback) {
    return new Recording() {
      private long blocks;

      @Override
      public RecordingInfo info() {
        return new RecordingInfo(name(), layout, null, true);
      }

      @Override
      public SampleBlock next() {
        long first = blocks * blockLength;
        return SampleBlock.ofCounts(
            first, layout.micros(first), blockLength, loop.get((int) (blocks++ % LOOP_BLOCKS)));
      }

      @Override
      public List<Annotation> annotations() {
        return List.of();
      }

      @Override
      public void close() {}
    };
  }
}
