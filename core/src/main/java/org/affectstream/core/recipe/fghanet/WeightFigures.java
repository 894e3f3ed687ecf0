package org.affectstream.core.recipe.fghanet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.affectstream.core.math.Matrices;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Site;

/** The figures that show how training went and the weights that it gave. */
record WeightFigures(FgHaNetExtractor trained, List<Site> sites) {
  private static final List<String> BRANCH_NAMES = List.of("original", "mirror");
  private static final int MAPS_PER_BRANCH = 8;

  List<Figure> all() {
    List<Branch> branches = trained.body().branches();
    List<Figure> figures = new ArrayList<>();
    trained.losses().forEach(losses -> figures.add(lossCurves(losses)));
    figures.add(responses("before training", BandPasses.taps(trained.bands())));
    for (int b = 0; b < branches.size(); b++) {
      String when = "after training, " + BRANCH_NAMES.get(b) + " branch";
      figures.add(responses(when, branches.get(b).filters().temporal()));
    }
    for (int b = 0; b < branches.size(); b++) {
      figures.add(spatialFilters(b));
    }
    if (trained.body().mirrored()) {
      figures.add(negativeW());
    }
    figures.add(size());
    return figures;
  }

  private static Figure lossCurves(Losses losses) {
    double[] epochs = IntStream.rangeClosed(1, losses.epochs()).asDoubleStream().toArray();
    List<Figure.Curve> curves = new ArrayList<>();
    curves.add(new Figure.Curve("training", epochs, losses.training()));
    if (losses.heldOut().length > 0) {
      curves.add(new Figure.Curve("held-out trials", epochs, losses.heldOut()));
    }
    return new Figure.Lines(
        "Loss in stage " + losses.stage(),
        (losses.stage() == 2 ? "Against stage 1's predictions." : "Against the true labels.")
            + " The weights of epoch "
            + losses.keptEpoch()
            + " were kept.",
        "Epoch",
        "Cross-entropy (nats)",
        curves);
  }

  private Figure responses(String when, double[][] taps) {
    double[] hz =
        IntStream.rangeClosed(0, (int) BandPasses.RATE_HZ).mapToDouble(i -> i / 2.0).toArray();
    List<Figure.Curve> curves = new ArrayList<>();
    for (int k = 0; k < taps.length; k++) {
      double[] own = taps[k];
      double[] gains = Arrays.stream(hz).map(at -> BandPasses.gain(own, at)).toArray();
      curves.add(new Figure.Curve(trained.bands().get(k).name(), hz, gains));
    }
    return new Figure.Lines(
        "Temporal filters " + when,
        "Each filter's frequency response, named for the band on which it started.",
        "Frequency (Hz)",
        "Gain",
        curves);
  }

  private Figure spatialFilters(int branch) {
    double[][] spatial = trained.body().branches().get(branch).filters().spatial();
    double[] shares = new double[spatial.length];
    for (double[] ofBand : trained.findings().shares()) {
      Matrices.addScaled(shares, 100, ofBand);
    }
    List<Figure.Head> heads =
        IntStream.range(0, spatial.length)
            .boxed()
            .sorted(Comparator.comparingDouble(f -> -shares[f]))
            .limit(MAPS_PER_BRANCH)
            .map(
                f ->
                    new Figure.Head(
                        String.format(
                            Locale.ROOT, "filter %d (%d %%)", f + 1, Math.round(shares[f])),
                        sites,
                        onHead(spatial[f], branch == 1)))
            .toList();
    return new Figure.ScalpMaps(
        "Spatial filters, " + BRANCH_NAMES.get(branch) + " branch",
        "Those with the largest share in the decisions, drawn at the sites whose signal they weigh"
            + " and scaled to a largest weight of 1. A filter's overall sign means nothing.",
        "weight",
        heads);
  }

  private double[] onHead(double[] filter, boolean mirrored) {
    double peak = filter[Matrices.peak(filter)];
    double[] values = new double[filter.length];
    Arrays.setAll(values, site -> filter[mirrored ? trained.mirrorOrder()[site] : site]);
    return Matrices.scaled(values, peak == 0 ? 0 : 1 / peak);
  }

  private Figure negativeW() {
    int components = trained.body().first().filters().spatial().length;
    List<List<String>> rows = new ArrayList<>();
    for (int k = 0; k < trained.bands().size(); k++) {
      double[] w = Arrays.copyOfRange(trained.body().w(), k * components, (k + 1) * components);
      double mean = Arrays.stream(w).sum() / components;
      if (mean < 0) {
        rows.add(
            List.of(
                trained.bands().get(k).name(),
                String.format(Locale.ROOT, "%.3g", mean),
                Arrays.stream(w).filter(value -> value < 0).count() + " of " + components));
      }
    }
    return new Figure.Table(
        "Bands with negative w",
        "In z = q - w p, a negative w adds the two branches' energies and a positive one contrasts"
            + " them. The mean is below 0 in "
            + rows.size()
            + " of "
            + trained.bands().size()
            + " bands.",
        List.of("Band", "Mean w", "Spatial filters with w below 0"),
        rows);
  }

  private Figure size() {
    Filters filters = trained.body().first().filters();
    List<String> counts =
        IntStream.of(
                sites.size(),
                trained.body().branches().size(),
                filters.spatial().length,
                filters.temporal().length,
                trained.findings().parameters())
            .mapToObj(Integer::toString)
            .toList();
    return new Figure.Table(
        "The network's size",
        "Filters are counted for one branch; parameters for the whole, with its dense layer.",
        List.of("Sites", "Branches", "Spatial filters", "Temporal filters", "Parameters"),
        List.of(counts));
  }
}
