package org.affectstream.web.experiment;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.InputFiles;
import org.jspecify.annotations.Nullable;

/** A procedure and the stimuli to draw its trials from. */
public final class Experiment {
  private static final int MOST_TRIALS_PER_CLASS = 500;

  /** What a stimulus looks like. The caller closes the stream. */
  record Media(String type, InputStream content) {}

  private final ExperimentFile settings;
  private final Procedure procedure;
  private final @Nullable StimulusFolder folder;
  private final NormsTable.Norms norms;

  private Experiment(ExperimentFile settings, Path base) {
    check(settings);
    this.settings = settings;
    procedure = settings.procedure();
    if (settings.folder != null && settings.norms != null) {
      folder = new StimulusFolder(SetupFaults.resolve(base, "folder", settings.folder));
      norms = NormsTable.read(SetupFaults.resolve(base, "norms", settings.norms), folder, settings);
      checkEnough(false, settings.negative);
      checkEnough(true, settings.positive);
    } else {
      folder = null;
      norms = new NormsTable.Norms(placeholders(settings), List.of(), List.of());
    }
  }

  /** The published procedure, with plain cards in place of pictures. */
  public static Experiment withPlaceholders() {
    return new Experiment(new ExperimentFile(), Path.of(""));
  }

  /** Paths in the file are relative to it. */
  public static Experiment read(Path file) {
    InputFiles.checkReadable(file);
    try {
      return new Experiment(ExperimentFile.read(file), file.resolveSibling(""));
    } catch (InputException | InvalidPathException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
  }

  Procedure procedure() {
    return procedure;
  }

  List<String> instructions() {
    return settings.instructions;
  }

  @Nullable Questionnaire questionnaire() {
    return settings.questionnaire;
  }

  NormsTable.Norms norms() {
    return norms;
  }

  /** The stimuli that everyone gets, from the most negative. */
  List<Step> chosen() {
    return trials(0).stream()
        .sorted(Comparator.comparingDouble(Stimulus::norm).thenComparing(Stimulus::name))
        .map(this::stepOf)
        .toList();
  }

  Step stepOf(Stimulus stimulus) {
    Path file = stimulus.file();
    return new Step(
        stimulus.name(),
        settings.normScale.share(stimulus.norm()),
        stimulus.positive(),
        folder == null || file == null ? null : folder.nameOf(file),
        List.of(),
        false);
  }

  boolean hasPlaceholders() {
    return folder == null;
  }

  /** Everyone gets the same stimuli, chosen by the file's seed, in an order of their own. */
  List<Stimulus> trials(long orderSeed) {
    List<Stimulus> shuffled = new ArrayList<>(norms.pool());
    Collections.shuffle(shuffled, new Random(settings.seed));
    List<Stimulus> trials = new ArrayList<>();
    for (boolean positive : List.of(false, true)) {
      shuffled.stream()
          .filter(stimulus -> stimulus.positive() == positive)
          .limit(settings.trialsPerClass)
          .forEach(trials::add);
    }
    // Random's first draws hardly differ between neighbouring seeds.
    Collections.shuffle(trials, new Random(new SplittableRandom(orderSeed).nextLong()));
    return List.copyOf(trials);
  }

  /** The seed of an order that depends on who takes part. */
  long orderSeedFor(List<String> participants) {
    return Integer.toUnsignedLong(
        Long.hashCode(settings.seed) * 31 + participants.stream().sorted().toList().hashCode());
  }

  /** A stored run may be older than this experiment, so its stimulus must be found again. */
  Media open(Step step) throws IOException {
    if (step.file() != null) {
      Path file =
          norms.pool().stream()
              .filter(stimulus -> step.file().equals(stepOf(stimulus).file()))
              .findFirst()
              .map(Stimulus::file)
              .orElse(null);
      if (folder == null || file == null) {
        throw new InputException(
            step.file()
                + " is not among this server's stimuli; start it with the --experiment that the run began with");
      }
      return new Media(StimulusFolder.typeOf(file), folder.open(file));
    }
    String card =
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1000 800' width='1000' height='800' font-family='sans-serif' text-anchor='middle'>"
            + "<rect width='1000' height='800' fill='#dde2e8'/><text x='500' y='390' font-size='56' fill='#1b2430'>A "
            + step.label()
            + " picture</text>"
            + "<text x='500' y='460' font-size='32' fill='#566170'>"
            + step.stimulus().replaceAll("[^A-Za-z0-9 ]", "")
            + "</text></svg>";
    return new Media(
        "image/svg+xml", new ByteArrayInputStream(card.getBytes(StandardCharsets.UTF_8)));
  }

  private static void check(ExperimentFile settings) {
    if (settings.trialsPerClass < 1 || settings.trialsPerClass > MOST_TRIALS_PER_CLASS) {
      throw new InputException(
          "trialsPerClass must be from 1 to "
              + MOST_TRIALS_PER_CLASS
              + ", got "
              + settings.trialsPerClass);
    }
    if ((settings.folder == null) != (settings.norms == null)) {
      throw new InputException(
          "folder and norms go together; give both, or neither for placeholders");
    }
    if (settings.negative.high() >= settings.positive.low()
        || !settings.normScale.holds(settings.negative.low())
        || !settings.normScale.holds(settings.positive.high())) {
      throw new InputException(
          "negative ("
              + settings.negative
              + ") must lie below positive ("
              + settings.positive
              + "), and both within normScale ("
              + settings.normScale
              + ")");
    }
  }

  private void checkEnough(boolean positive, Span range) {
    long count = norms.pool().stream().filter(stimulus -> stimulus.positive() == positive).count();
    if (count < settings.trialsPerClass) {
      throw new InputException(
          "trialsPerClass is "
              + settings.trialsPerClass
              + ", but only "
              + count
              + " rows of "
              + settings.norms
              + " have a valence from "
              + range
              + " and a picture or clip in "
              + settings.folder
              + (norms.rowsWithoutFile().isEmpty()
                  ? ""
                  : "; rows with no file there: "
                      + norms.rowsWithoutFile().size()
                      + ", such as '"
                      + norms.rowsWithoutFile().get(0)
                      + "'"));
    }
  }

  /** Their norms are made up: spread evenly over each range. */
  private static List<Stimulus> placeholders(ExperimentFile settings) {
    List<Stimulus> cards = new ArrayList<>();
    for (boolean positive : List.of(false, true)) {
      Span range = positive ? settings.positive : settings.negative;
      for (int i = 0; i < settings.trialsPerClass; i++) {
        double norm =
            range.low() + (range.high() - range.low()) * (i + 0.5) / settings.trialsPerClass;
        cards.add(new Stimulus("Placeholder " + (cards.size() + 1), norm, positive, null));
      }
    }
    return cards;
  }
}
