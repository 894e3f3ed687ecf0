package org.affectstream.core.session;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.model.Screen;
import org.affectstream.core.signal.Baseline;
import org.affectstream.core.signal.BaselineSearch;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Window;
import org.jspecify.annotations.Nullable;

/**
 * One model at work on one session: it waits for the baseline, and says why when it cannot answer.
 */
public final class ModelRun {
  /** A feature event must fit in one Kafka record. */
  static final int MOST_FEATURES = 100_000;

  private final Model model;
  private final Measuring measuring;
  private final Opening opening;
  private final int[] channels;

  /** Set when no window of this session can have a result. */
  private @Nullable WindowFeatures refusal;

  private @Nullable Function<Window, double[]> featureFunction;
  private BitSet filledInBaseline = new BitSet();

  ModelRun(Model model, Layout layout, Opening opening) {
    this.model = model;
    this.measuring = model.content().measuring();
    this.opening = opening;
    refusal = mismatch(model, layout).orElse(null);
    channels = refusal == null ? layout.channelsOf(model.sites()) : new int[0];
  }

  /** Why the model cannot run on such a signal, if it cannot. */
  public static Optional<WindowFeatures> mismatch(Model model, Layout layout) {
    List<Site> lacking = layout.lacks(model.sites());
    if (!lacking.isEmpty()) {
      String has =
          layout.sites().isEmpty()
              ? "its channels name no sites"
              : "it has " + Site.join(layout.sites());
      return Optional.of(
          WindowFeatures.none(
              Status.MISSING_SITE,
              "the model needs " + Site.join(lacking) + ", which the signal lacks; " + has));
    }
    if (layout.rate() < model.lowestRate()) {
      return Optional.of(
          WindowFeatures.none(
              Status.RATE_TOO_LOW,
              "the model needs a rate of "
                  + model.lowestRate()
                  + " Hz or more, and the signal has "
                  + layout.rate()));
    }
    return Optional.empty();
  }

  WindowFeatures features(Window allChannels) {
    if (refusal != null) {
      return refusal;
    }
    Window window = allChannels.select(channels);
    int mostFilled = measuring.mostFilled();
    if (window.unusable().cardinality() > mostFilled) {
      return unusable(window);
    }
    if (featureFunction == null && model.needsBaseline()) {
      int missing = opening.secondsMissing(channels, mostFilled, window.endSample());
      if (missing > 0) {
        return window.endSample() < opening.searchEndSample()
            ? WindowFeatures.calibrating(missing)
            : WindowFeatures.none(
                Status.NO_BASELINE,
                "the first "
                    + BaselineSearch.SECONDS_SEARCHED
                    + " s held under "
                    + BaselineSearch.SECONDS_NEEDED
                    + " s of usable signal; start a new session");
      }
    }
    // Outside the guard below: a failure to read kept samples is the host's, and must be retried.
    Baseline baseline =
        featureFunction == null && model.needsBaseline()
            ? opening.baseline(channels, mostFilled)
            : null;
    try {
      return extract(window, baseline);
    } catch (RuntimeException e) {
      // One person's odd signal must not stop the others, and would fail again on any retry.
      boolean calibrating = featureFunction == null;
      WindowFeatures failure =
          WindowFeatures.none(
              calibrating && baseline != null ? Status.NO_BASELINE : Status.MODEL_FAILED,
              String.valueOf(e.getMessage()));
      refusal = calibrating ? failure : null;
      return failure;
    }
  }

  private WindowFeatures extract(Window recorded, @Nullable Baseline baseline) {
    Screen screen = model.safeguards().screen();
    if (featureFunction == null) {
      refusal = screen == null || baseline == null ? null : screened(screen, baseline);
      if (refusal != null) {
        return refusal;
      }
      featureFunction = model.featureFunction(baseline);
      filledInBaseline = baseline == null ? filledInBaseline : baseline.filled();
    }
    Window window = measuring.preprocessing().filled(recorded, filledInBaseline);
    if (window == null) {
      return unusable(recorded);
    }
    Optional<Preprocessing.Objection> rejection = measuring.preprocessing().objection(window);
    if (rejection.isPresent()) {
      String cause = rejection.get().cause().toLowerCase(Locale.ROOT).replace('_', ' ');
      return WindowFeatures.none(
          Status.REJECTED, "rejected for " + cause + " at " + Site.join(rejection.get().sites()));
    }
    Optional<String> objection = screen == null ? Optional.empty() : screen.objection(window);
    if (objection.isPresent()) {
      return WindowFeatures.none(Status.UNFAMILIAR, objection.get());
    }
    double[] features = featureFunction.apply(window);
    if (features.length > MOST_FEATURES) {
      return WindowFeatures.none(
          Status.MODEL_FAILED,
          "the model has " + features.length + " features; the limit is " + MOST_FEATURES);
    }
    for (double feature : features) {
      if (!Double.isFinite(feature)) {
        return WindowFeatures.none(Status.MODEL_FAILED, "a feature is not finite");
      }
    }
    return new WindowFeatures(Status.OK, "", null, window.artifacts(), features);
  }

  /** Null unless the baseline is unlike the training data. */
  private @Nullable WindowFeatures screened(Screen screen, Baseline baseline) {
    return screen
        .objectionToBaseline(baseline.windows(model.windowing()))
        .map(why -> "during the baseline, " + why + "; then start a new session")
        .map(detail -> WindowFeatures.none(Status.UNFAMILIAR, detail))
        .orElse(null);
  }

  private static WindowFeatures unusable(Window window) {
    return WindowFeatures.none(Status.of(window.fault()), describeFaults(window));
  }

  private static String describeFaults(Window window) {
    return window.traces().stream()
        .filter(trace -> !trace.fault().usable())
        .map(trace -> trace.channel().name() + " is " + inWords(trace.fault()))
        .collect(Collectors.joining(", "));
  }

  private static String inWords(Quality fault) {
    return switch (fault) {
      case LEAD_OFF -> "not attached";
      case NON_FINITE -> "not a finite number";
      default -> fault.name().toLowerCase(Locale.ROOT);
    };
  }
}
