package org.affectstream.core.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Builds a simulated study in memory, with a known answer. Signal is made when it is read, from the
 * seed, so a large study takes no room.
 *
 * <pre>{@code
 * Study easy = new PlantedStudy().build();
 * Study beta = new PlantedStudy().people(6).plant("positive", Band.BETA, 8, "O2").build();
 * Study hopeless = new PlantedStudy().randomLabels().build();
 * }</pre>
 *
 * <p>Unless told otherwise: 4 people, the headset's sites, 128 Hz, a baseline of 12 s, and 4 trials
 * of 8 s for each of "negative" and "positive" (valence -1 and 1). The second class has extra alpha
 * at C3, a third one at Fp2, and so on. The background is 1/f noise of about 10 µV, partly shared
 * between sites; each person has their own gain at each site.
 */
public final class PlantedStudy {
  private static final List<String> DEFAULT_EFFECT_SITES = List.of("C3", "Fp2", "O1", "C4", "Fp1");
  private static final double DEFAULT_EFFECT_MICROVOLTS = 8;
  private static final double BACKGROUND_MICROVOLTS = 8;
  private static final int BLOCK_SAMPLES = 500;

  private record Effect(String label, Band band, double microvolts, List<Site> sites) {}

  private final List<Effect> effects = new ArrayList<>();
  private int people = 4;
  private List<Site> sites = Site.HEADSET;
  private double rate = 128;
  private List<String> classes = List.of("negative", "positive");
  private int trialsPerClass = 4;
  private double trialSeconds = 8;
  private double baselineSeconds = 12;
  private double personSpread = 0.1;
  private boolean randomLabels;
  private long seed = 1;

  /** They are named p1, p2 and so on. */
  public PlantedStudy people(int count) {
    people = count;
    return this;
  }

  public PlantedStudy sites(List<Site> all) {
    sites = all;
    return this;
  }

  public PlantedStudy rate(double hz) {
    rate = hz;
    return this;
  }

  /** Their valences run evenly from -1 to 1, in this order. */
  public PlantedStudy classes(String... labels) {
    classes = List.of(labels);
    return this;
  }

  /** For each person and class. */
  public PlantedStudy trials(int count, double seconds) {
    trialsPerClass = count;
    trialSeconds = seconds;
    return this;
  }

  /** 0 for a study without baselines. */
  public PlantedStudy baselineSeconds(double seconds) {
    baselineSeconds = seconds;
    return this;
  }

  /** The standard deviation of the logarithm of a person's gain at a site; 0.1 unless set. */
  public PlantedStudy personSpread(double spread) {
    personSpread = spread;
    return this;
  }

  /** Adds one source of that band and RMS amplitude to those sites, in place of the default. */
  public PlantedStudy plant(String label, Band band, double microvolts, String... where) {
    effects.add(new Effect(label, band, microvolts, Site.listOf(where)));
    return this;
  }

  /** That many evenly spaced ratings from -1 to 1 as labels; alpha at the site rises with them. */
  public PlantedStudy ratings(int count, String site) {
    classes =
        IntStream.range(0, count).mapToObj(i -> String.valueOf(2.0 * i / (count - 1) - 1)).toList();
    classes.forEach(
        label -> plant(label, Band.ALPHA, 9 * Math.exp(Double.parseDouble(label)), site));
    return this;
  }

  /**
   * Plants nothing, and gives each trial a signature of its own (a gain at each site), so that a
   * split through a trial scores far above chance and an honest one does not.
   */
  public PlantedStudy randomLabels() {
    randomLabels = true;
    return this;
  }

  public PlantedStudy seed(long value) {
    seed = value;
    return this;
  }

  public Study build() {
    List<Trial> rows = new ArrayList<>();
    for (int person = 1; person <= people; person++) {
      if (baselineSeconds > 0) {
        rows.add(row(person, 0, Trial.BASELINE, baselineSeconds, null));
      }
      for (int t = 0; t < trialsPerClass * classes.size(); t++) {
        int label = t % classes.size();
        double valence = 2.0 * label / Math.max(1, classes.size() - 1) - 1;
        rows.add(row(person, t + 1, classes.get(label), trialSeconds, valence));
      }
    }
    return new Study("planted (simulated)", rows);
  }

  /** The whole signal of a row of such a study. */
  public static Window signalOf(Trial trial) {
    Source source = (Source) trial.source();
    return Window.of(source.rate(), source.sites(), source.microvolts());
  }

  private Trial row(int person, int trial, String label, double seconds, @Nullable Double valence) {
    String name = "p" + person + " trial " + trial;
    long personSeed = new SplittableRandom(seed * 1_000_003 + person).nextLong();
    Source source =
        new Source(
            name,
            sites,
            rate,
            (int) Math.round(seconds * rate),
            planted().stream().filter(effect -> effect.label().equals(label)).toList(),
            new Gains(personSeed, personSpread),
            new Gains(
                new SplittableRandom(personSeed + trial).nextLong(), randomLabels ? 0.4 : 0.03));
    return new Trial("t" + trial, "p" + person, label, source, 0, seconds, valence, name);
  }

  private List<Effect> planted() {
    if (randomLabels) {
      return List.of();
    }
    if (!effects.isEmpty()) {
      return effects;
    }
    List<Effect> defaults = new ArrayList<>();
    for (int label = 1; label < classes.size(); label++) {
      Site site = Site.of(DEFAULT_EFFECT_SITES.get((label - 1) % DEFAULT_EFFECT_SITES.size()));
      List<Site> where = List.of(sites.contains(site) ? site : sites.get(label % sites.size()));
      defaults.add(new Effect(classes.get(label), Band.ALPHA, DEFAULT_EFFECT_MICROVOLTS, where));
    }
    return defaults;
  }

  private record Gains(long seed, double spread) {
    void applyTo(double[][] signal) {
      Random random = new Random(seed);
      Arrays.setAll(
          signal, c -> Matrices.scaled(signal[c], StrictMath.exp(spread * random.nextGaussian())));
    }
  }

  private record Source(
      String name,
      List<Site> sites,
      double rate,
      int length,
      List<Effect> effects,
      Gains person,
      Gains trial)
      implements RecordingSource {
    /** Shape [sites][length]. */
    double[][] microvolts() {
      SplittableRandom random = new SplittableRandom(trial.seed());
      DoubleFFT_1D fft = new DoubleFFT_1D(length);
      DoubleUnaryOperator pink = hz -> 1 / Math.sqrt(Math.max(1, hz));
      double[] shared = noise(fft, random, pink, BACKGROUND_MICROVOLTS);
      double[][] signal = new double[sites.size()][];
      for (int c = 0; c < signal.length; c++) {
        signal[c] = noise(fft, random, pink, BACKGROUND_MICROVOLTS);
        Matrices.addScaled(signal[c], 0.6, shared);
      }
      for (Effect effect : effects) {
        Band band = effect.band();
        double[] source =
            noise(
                fft,
                random,
                hz -> hz >= band.lowHz() && hz < band.highHz() ? 1 : 0,
                effect.microvolts());
        effect.sites().forEach(site -> Matrices.addScaled(signal[sites.indexOf(site)], 1, source));
      }
      person.applyTo(signal);
      trial.applyTo(signal);
      return signal;
    }

    private double[] noise(
        DoubleFFT_1D fft, SplittableRandom random, DoubleUnaryOperator amplitudeAtHz, double rms) {
      double[] noise = new double[length];
      for (int i = 2; i < length; i++) {
        int bin = i / 2;
        noise[i] = (random.nextDouble() - 0.5) * amplitudeAtHz.applyAsDouble(bin * rate / length);
      }
      fft.realInverse(noise, false);
      return Matrices.scaled(noise, rms / Math.sqrt(Matrices.dot(noise, noise) / length));
    }

    @Override
    public Recording open(Feedback feedback) {
      List<Channel> channels =
          sites.stream().map(site -> Channel.unlimited(site.name(), site, 1)).toList();
      double[] values = Arrays.stream(microvolts()).flatMapToDouble(Arrays::stream).toArray();
      return new Playback(new Layout(rate, channels), SampleBlock.ofValues(0, 0, length, values));
    }
  }

  private static final class Playback implements Recording {
    private final Layout layout;
    private final SampleBlock whole;
    private int position;

    Playback(Layout layout, SampleBlock whole) {
      this.layout = layout;
      this.whole = whole;
    }

    @Override
    public RecordingInfo info() {
      return new RecordingInfo("simulated", layout, null, true);
    }

    @Override
    public @Nullable SampleBlock next() {
      int from = position;
      position = Math.min(whole.length(), from + BLOCK_SAMPLES);
      return from == position ? null : whole.slice(from, position, layout);
    }

    @Override
    public List<Annotation> annotations() {
      return List.of();
    }

    @Override
    public void close() {}
  }
}
