package org.affectstream.core.evaluation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Cleaning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Preprocessing;
import org.affectstream.core.recipe.Recipe;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.Site;
import org.affectstream.core.signal.Windowing;
import org.affectstream.core.study.FlatSites;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.Trial;

/**
 * What the headers of a study's recordings say.
 *
 * @param layouts in the table's order
 */
record Survey(Map<RecordingSource, Layout> layouts, boolean hasBaselines) {
  /** Of one study, or of a study and the one it is tested on. */
  static Survey of(List<Study> studies, Feedback feedback) {
    List<RecordingSource> sources =
        studies.stream()
            .flatMap(study -> study.rows().stream())
            .map(Trial::source)
            .distinct()
            .toList();
    List<Layout> found =
        Parallel.map(
            "Opening recordings",
            sources,
            feedback,
            source -> {
              try (Recording recording = source.open(feedback)) {
                return recording.info().layout();
              }
            });
    Map<RecordingSource, Layout> layouts = new LinkedHashMap<>();
    for (int i = 0; i < sources.size(); i++) {
      layouts.put(sources.get(i), found.get(i));
    }
    boolean all = studies.stream().allMatch(Study::hasBaselines);
    if (!all && studies.stream().anyMatch(Study::hasBaselines)) {
      feedback.warn("only one of the two studies has baselines, so neither is calibrated");
    }
    return new Survey(layouts, all);
  }

  /** Settles what the settings leave to the study. */
  Measuring measuring(TrainingSettings settings, Feedback feedback) {
    Windowing windowing = settings.windowing();
    double lowestRate = layouts.values().stream().mapToDouble(Layout::rate).min().orElseThrow();
    List<Site> kept = keptSites(settings.sites(), feedback);
    Preprocessing preprocessing = settings.preprocessing();
    List<Site> named = preprocessing.reference();
    checkHas(named, "--rereference");
    if (settings.sites().averageReference()) {
      if (kept.size() < 2) {
        throw new InputException("--rereference average needs two sites, got " + Site.join(kept));
      }
      preprocessing = preprocessing.withReference(kept);
    }
    // Against itself a site is flat, and against the mean of two each mirrors the other.
    Recipe recipe = settings.recipe().settings();
    List<Site> measured =
        recipe.sitesUsed(kept.stream().filter(site -> !named.contains(site)).toList());
    boolean needsAll =
        settings.cleaning() != Cleaning.NONE
            || preprocessing.interpolate()
            || settings.sites().averageReference();
    List<Site> sites =
        Stream.concat((needsAll ? kept : measured).stream(), named.stream()).distinct().toList();
    if (preprocessing.interpolate() && preprocessing.mostFilled(sites.size()) == 0) {
      throw new InputException(
          "--interpolate fills in at most a quarter of the sites, so it needs four; got "
              + Site.join(sites));
    }
    return new Measuring(
        settings.recipe().with(recipe.forRate(lowestRate, feedback)),
        windowing,
        sites,
        measured,
        settings.cleaning(),
        Objects.requireNonNullElse(settings.calibrate(), hasBaselines),
        preprocessing);
  }

  private List<Site> keptSites(SiteChoice choice, Feedback feedback) {
    for (Site site : choice.without()) {
      if (layouts.values().stream().noneMatch(layout -> layout.sites().contains(site))) {
        throw new InputException("--without-sites: no recording has " + site);
      }
    }
    List<Site> only = choice.only();
    List<Site> kept = new ArrayList<>(only != null ? only : sharedSites(feedback));
    kept.removeAll(choice.without());
    if (kept.isEmpty()) {
      throw new InputException("--without-sites leaves no site");
    }
    checkHas(kept, "");
    return kept;
  }

  /** Refuses recordings that a finished model cannot take. */
  void checkFits(Measuring measuring) {
    checkHas(measuring.sites(), "");
    double needed = measuring.recipe().settings().lowestRate();
    layouts.forEach(
        (source, layout) -> {
          if (layout.rate() < needed) {
            throw new InputException(
                source.name()
                    + ": its rate is "
                    + Words.number(layout.rate())
                    + " Hz, and the model needs "
                    + Words.number(needed));
          }
        });
  }

  private void checkHas(List<Site> sites, String flag) {
    layouts.forEach(
        (source, layout) -> {
          try {
            layout.channelsOf(sites);
          } catch (InputException e) {
            throw new InputException(
                source.name() + ": " + e.getMessage() + (flag.isEmpty() ? "" : " (" + flag + ")"),
                e);
          }
        });
  }

  private List<Site> sharedSites(Feedback feedback) {
    Set<Site> any = new LinkedHashSet<>();
    layouts.values().forEach(layout -> any.addAll(layout.sites()));
    List<Site> shared = new ArrayList<>(any);
    layouts.forEach(
        (source, layout) -> {
          shared.retainAll(layout.sites());
          if (shared.isEmpty()) {
            throw new InputException(
                source.name()
                    + (layout.sites().isEmpty()
                        ? ": its channels name no sites; give --montage"
                        : ": has no site in common with all the recordings before it"));
          }
        });
    shared.forEach(any::remove);
    if (!any.isEmpty()) {
      feedback.warn("left out, since not every recording has them: " + Site.join(any));
    }
    return FlatSites.leftOut(shared, layouts.keySet(), feedback);
  }
}
