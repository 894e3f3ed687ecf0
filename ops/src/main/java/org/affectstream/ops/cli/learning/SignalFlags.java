package org.affectstream.ops.cli.learning;

import java.util.ArrayList;
import java.util.List;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.SiteChoice;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.signal.Quality;
import org.affectstream.core.signal.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose the sites, and say what is done to their signal. */
final class SignalFlags {
  private static final String AVERAGE = "average";

  @Option(
      names = "--sites",
      paramLabel = "SITE",
      split = ",",
      description = "The electrodes to use (default: all that the recordings share).")
  private @Nullable List<String> sites;

  @Option(
      names = "--without-sites",
      paramLabel = "SITE",
      split = ",",
      description = "Leave these out.")
  private List<String> without = new ArrayList<>();

  @Option(
      names = "--rereference",
      paramLabel = "average|SITE",
      split = ",",
      description = "Subtract the mean of all the sites used, or of these, such as A1,A2.")
  private List<String> reference = new ArrayList<>();

  @Option(
      names = "--interpolate",
      description = "Fill in dead electrodes from the others, up to a quarter of the sites.")
  private boolean interpolate;

  @Option(
      names = "--reject",
      paramLabel = "ARTIFACT",
      split = ",",
      description = "Give no result for a window with BLINK, MUSCLE, HUM or WRONG_MAINS.")
  private List<String> reject = new ArrayList<>();

  @Option(
      names = "--reject-above",
      paramLabel = "UV",
      description = "Likewise if a site spans more microvolts than this, from peak to peak.")
  private @Nullable Double rejectAbove;

  SiteChoice sites() {
    return new SiteChoice(sites == null ? null : parsed(sites), parsed(without), isAverage());
  }

  Preprocessing preprocessing() {
    return new Preprocessing(
        isAverage() ? List.of() : parsed(reference).stream().distinct().toList(),
        interpolate,
        reject.stream().map(SignalFlags::artifact).toList(),
        rejectAbove);
  }

  private boolean isAverage() {
    return reference.size() == 1 && reference.get(0).strip().equalsIgnoreCase(AVERAGE);
  }

  private static List<Site> parsed(List<String> names) {
    return names.stream().map(Site::of).toList();
  }

  private static Quality artifact(String word) {
    return Preprocessing.REJECTABLE.stream()
        .filter(artifact -> artifact.name().equalsIgnoreCase(word.strip().replace('-', '_')))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "--reject: '" + word + "' is not one of " + Preprocessing.REJECTABLE));
  }
}
