package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Named;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.affectstream.core.testing.PlantedStudy;

/** Studies and signal for the tests of this package. */
final class Fixtures {
  static final double RATE = 128;
  static final List<Site> SITES = Site.listOf("Fp1", "Fp2", "C3", "C4");

  /** Blocks in memory. Two sources are equal only if they share their arrays. */
  record Source(String name, Layout layout, List<SampleBlock> blocks) implements RecordingSource {
    /** From shape [sites][samples], in blocks of that length. */
    static Source of(String name, double[][] microvolts, int blockLength) {
      Layout layout =
          new Layout(
              RATE, SITES.stream().map(site -> Channel.unlimited(site.name(), site, 1)).toList());
      int length = microvolts[0].length;
      SampleBlock whole =
          SampleBlock.ofValues(
              0, 0, length, Arrays.stream(microvolts).flatMapToDouble(Arrays::stream).toArray());
      return new Source(
          name,
          layout,
          IntStream.iterate(0, from -> from < length, from -> from + blockLength)
              .mapToObj(from -> whole.slice(from, Math.min(length, from + blockLength), layout))
              .toList());
    }

    static Source noise(String name, int seconds) {
      return of(name, Fixtures.noise(name.hashCode(), seconds), (int) RATE);
    }

    Source withoutBlock(int index) {
      List<SampleBlock> kept = new ArrayList<>(blocks);
      kept.remove(index);
      return new Source(name, layout, kept);
    }

    @Override
    public Recording open(Feedback feedback) {
      Iterator<SampleBlock> rest = blocks.iterator();
      return new Recording() {
        @Override
        public RecordingInfo info() {
          return new RecordingInfo("test", layout, null, true);
        }

        @Override
        public SampleBlock next() {
          return rest.hasNext() ? rest.next() : null;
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

  private Fixtures() {}

  static PlantedStudy planted() {
    return new PlantedStudy().sites(SITES);
  }

  static double[][] noise(long seed, int seconds) {
    Random random = new Random(seed);
    double[][] microvolts = new double[SITES.size()][];
    Arrays.setAll(microvolts, c -> random.doubles(seconds * (long) RATE, -20, 20).toArray());
    return microvolts;
  }

  static Trial row(
      String participant, String label, RecordingSource source, double start, double end) {
    String id = source.name() + "@" + Words.number(start);
    return new Trial(id, participant, label, source, start, end, null, "row " + id);
  }

  static Study study(Trial... rows) {
    return new Study("study.csv", List.of(rows));
  }

  static Study filtered(Study study, Predicate<Trial> keep) {
    return new Study(study.name(), study.rows().stream().filter(keep).toList());
  }

  /** With the trials' labels shuffled within each participant. */
  static Study shuffled(Study study, long seed) {
    Design design = Design.of(study);
    int[] labels = new Shuffler(design).labels(Seeds.random(seed, 0));
    return new Study(
        study.name(),
        Stream.concat(
                study.rows().stream().filter(Trial::isBaseline),
                Arrays.stream(design.allRows())
                    .mapToObj(
                        row -> design.rows().get(row).withLabel(design.classes().get(labels[row]))))
            .toList());
  }

  /** Twenty features, so that hundreds of fits take a moment. */
  static TrainingSettings.Builder quick() {
    return TrainingSettings.builder()
        .recipe(Options.apply(Named.recipe("band-power"), List.of("bank=classic")));
  }

  static MeasuredStudy load(Study study, TrainingSettings settings) {
    Measuring measuring =
        Survey.of(List.of(study), Feedback.NONE).measuring(settings, Feedback.NONE);
    return StudyLoader.load(study, Design.of(study), measuring, new Warnings(Feedback.NONE));
  }

  static Evaluation evaluate(Study study, TrainingSettings settings, Split split) {
    return (Evaluation)
        Evaluator.evaluate(study, settings, EvaluationSettings.of(split), Feedback.NONE);
  }
}
