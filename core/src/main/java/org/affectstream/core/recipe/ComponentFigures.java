package org.affectstream.core.recipe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;

/**
 * Pictures of spatial filters: which band separates the classes, and where on the head.
 *
 * @param method such as "CSP"
 * @param quantity what a component measures, such as "power"
 */
record ComponentFigures(String method, String quantity, List<Site> sites, List<String> classes) {
  private static final int HEADS_OF_BEST_BAND = 4;
  private static final String UNIT = "relative weight (largest magnitude 1)";
  private static final String PATTERN_NOTE =
      " A pattern shows where its source reaches the scalp; its overall sign means nothing.";

  List<Figure> of(List<Component> components) {
    List<Component> ranked =
        components.stream().sorted(Comparator.comparingDouble(c -> -c.strength())).toList();
    Band best = ranked.get(0).band();
    List<Component> leading =
        ranked.stream().filter(c -> c.band().equals(best)).limit(HEADS_OF_BEST_BAND).toList();
    List<Component> byBand =
        components.stream()
            .map(Component::band)
            .distinct()
            .map(band -> ranked.stream().filter(c -> c.band().equals(band)).findFirst())
            .flatMap(Optional::stream)
            .toList();
    List<Figure> figures = new ArrayList<>();
    figures.add(
        maps(
            "patterns, " + best.name(),
            "The strongest components of the band that separates the training data best, with the"
                + " factor by which each one's "
                + quantity
                + " differs from the other classes'."
                + PATTERN_NOTE,
            leading,
            Component::pattern));
    figures.add(
        maps(
            "filters, " + best.name(),
            "The weights that give those components. Filters also cancel noise, so a large weight"
                + " does not locate a source: read the patterns for that.",
            leading,
            Component::filter));
    if (byBand.size() > 1) {
      figures.add(separation(byBand));
      figures.add(
          maps(
              "patterns, band by band",
              "The strongest component of each band. A factor near 1 is no difference, and its"
                  + " pattern is noise."
                  + PATTERN_NOTE,
              byBand,
              Component::pattern));
    }
    return figures;
  }

  private Figure separation(List<Component> byBand) {
    double[] centres =
        byBand.stream().mapToDouble(c -> (c.band().lowHz() + c.band().highHz()) / 2).toArray();
    double[] factors = byBand.stream().mapToDouble(c -> StrictMath.exp(c.strength())).toArray();
    return new Figure.Lines(
        method + " separation by band",
        "How far apart the classes are in each band's strongest component. It is measured on the"
            + " training data, so it is above 1 even where there is no effect.",
        "Centre of the band (Hz)",
        "Factor between classes",
        List.of(new Figure.Curve(quantity, centres, factors)));
  }

  private Figure maps(
      String title, String caption, List<Component> shown, Function<Component, double[]> values) {
    return new Figure.ScalpMaps(
        method + " " + title,
        caption,
        UNIT,
        shown.stream()
            .map(c -> new Figure.Head(label(c), sites, peakOne(values.apply(c))))
            .toList());
  }

  /** Such as "8.5-12.5 Hz CSP 8: ×3.1 in positive". */
  private String label(Component component) {
    boolean other = classes.size() == 2 && component.difference() < 0;
    return String.format(
        Locale.ROOT,
        "%s: ×%.2f in %s",
        component.name(),
        StrictMath.exp(other ? component.strength() : component.difference()),
        classes.get(other ? 1 - component.label() : component.label()));
  }

  private static double[] peakOne(double[] values) {
    double peak = values[Matrices.peak(values)];
    return Arrays.stream(values).map(value -> value / peak).toArray();
  }
}
