package org.affectstream.core.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.affectstream.core.base.InputException;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.SphericalSpline;
import org.affectstream.core.signal.Trace;
import org.affectstream.core.signal.Window;
import org.jspecify.annotations.Nullable;

/**
 * What is done to a window around its cleaning: before it, filling in dead sites and rejecting;
 * after it, re-referencing.
 *
 * @param reference the sites whose mean is subtracted from each; none to keep the recording's own
 * @param reject the artifacts for which a window is turned away
 * @param rejectAbove in µV from peak to peak, about the window's straight trend; null for no limit
 */
public record Preprocessing(
    List<Site> reference, boolean interpolate, List<Quality> reject, @Nullable Double rejectAbove) {
  public static final List<Quality> REJECTABLE =
      List.of(Quality.BLINK, Quality.MUSCLE, Quality.HUM, Quality.WRONG_MAINS);

  public static final Preprocessing NONE = new Preprocessing(List.of(), false, List.of(), null);

  /** The cause of a rejection by {@code rejectAbove}. */
  private static final String AMPLITUDE = "AMPLITUDE";

  /** At most one site in this many is filled in. */
  private static final int SITES_PER_FILLED_SITE = 4;

  /**
   * Why a window is rejected.
   *
   * @param cause an artifact's name, or AMPLITUDE
   */
  public record Objection(String cause, List<Site> sites) {}

  public Preprocessing {
    reference = List.copyOf(reference);
    reject = reject.stream().distinct().sorted().toList();
    if (!REJECTABLE.containsAll(reject)) {
      throw new InputException("--reject takes any of " + REJECTABLE + ", got " + reject);
    }
    if (rejectAbove != null && !(rejectAbove > 0 && Double.isFinite(rejectAbove))) {
      throw new InputException("--reject-above must be above 0 µV, got " + rejectAbove);
    }
  }

  public Preprocessing withReference(List<Site> sites) {
    return new Preprocessing(sites, interpolate, reject, rejectAbove);
  }

  /** How many of that many sites may be filled in. */
  public int mostFilled(int sites) {
    return interpolate ? sites / SITES_PER_FILLED_SITE : 0;
  }

  /**
   * The window with its unusable channels filled in; null if there are too many.
   *
   * @param filledInBaseline these are filled in too, so that the calibration fits
   */
  public @Nullable Window filled(Window window, BitSet filledInBaseline) {
    BitSet channels = window.unusable();
    channels.or(filledInBaseline);
    return channels.cardinality() > mostFilled(window.channelCount())
        ? null
        : SphericalSpline.fill(window, channels);
  }

  /** Of a usable window. A site that was filled in is never the cause. */
  public Optional<Objection> objection(Window window) {
    for (Quality artifact : reject) {
      Optional<Objection> found =
          objection(window, artifact.name(), trace -> trace.artifacts().contains(artifact));
      if (found.isPresent()) {
        return found;
      }
    }
    Double limit = rejectAbove;
    return limit == null
        ? Optional.empty()
        : objection(window, AMPLITUDE, trace -> trace.peakToPeak() > limit);
  }

  private static Optional<Objection> objection(Window window, String cause, Predicate<Trace> has) {
    window.spectra();
    List<Site> sites = new ArrayList<>();
    for (Trace trace : window.traces()) {
      Site site = trace.channel().site();
      if (site != null && !trace.isFilled() && has.test(trace)) {
        sites.add(site);
      }
    }
    return sites.isEmpty() ? Optional.empty() : Optional.of(new Objection(cause, sites));
  }

  /** Such as "average reference; rejects BLINK"; "none" if it does nothing. */
  public String inWords(List<Site> allSites) {
    List<String> steps = new ArrayList<>();
    if (interpolate) {
      steps.add("fills in up to " + mostFilled(allSites.size()) + " of the sites");
    }
    if (!reject.isEmpty()) {
      steps.add("rejects " + String.join(", ", reject.stream().map(Quality::name).toList()));
    }
    if (rejectAbove != null) {
      steps.add("rejects above " + rejectAbove + " µV");
    }
    if (!reference.isEmpty()) {
      steps.add(
          reference.equals(allSites) ? "average reference" : "reference " + Site.join(reference));
    }
    return steps.isEmpty() ? "none" : String.join("; ", steps);
  }
}
