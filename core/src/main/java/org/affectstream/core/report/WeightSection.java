package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.Explanation;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.Figure;

/** A linear classifier's weights: the highest and lowest by name, and all of them on the head. */
final class WeightSection {
  private static final String TITLE = "What the classifier relies on";
  private static final double WIDTH = 480;
  private static final double ROW = 23;
  private static final double NAMES_END = 212;
  private static final double ZERO = 318;
  private static final double LONGEST_BAR = 98;
  private static final int MOST_CHARACTERS = 33;

  private WeightSection() {}

  static Element of(Assessment evaluation, Explanation explanation) {
    double[][] matrix = explanation.weights();
    if (matrix == null) {
      return Html.section(
          TITLE,
          "This classifier has no weight for each feature. With lda, logistic or a linear svm, the weights are listed and mapped here.",
          List.of());
    }
    List<Weights> classes = perClass(evaluation.classes(), explanation.features(), matrix);
    String unit =
        evaluation.learning().classifier() == null && !evaluation.learning().regresses()
            ? "weight per unit of the feature"
            : "weight per standard deviation of the feature";
    double limit =
        classes.stream()
            .flatMapToDouble(c -> Arrays.stream(c.values()))
            .map(Math::abs)
            .max()
            .orElse(0);
    List<Element> figures = new ArrayList<>();
    classes.forEach(weights -> figures.add(extremes(weights, limit, unit)));
    maps(classes, unit).ifPresent(figures::add);
    String source =
        explanation.foldsAveraged() > 1
            ? "Weights are averaged over " + explanation.foldsAveraged() + " folds."
            : "Weights are from one fit on all the training data.";
    return Html.section(
        TITLE,
        Report.learnedFrom(
            evaluation,
            source
                + " A large weight may cancel noise, so it does not by itself locate a source in the brain."),
        figures);
  }

  /** Of two classes, one's weights are the other's reversed, so their contrast is shown once. */
  private static List<Weights> perClass(
      List<String> classes, List<Feature> features, double[][] matrix) {
    if (classes.isEmpty()) {
      return List.of(new Weights("higher against lower values", features, matrix[0]));
    }
    if (classes.size() == 2) {
      double[] contrast = new double[features.size()];
      Arrays.setAll(contrast, f -> (matrix[1][f] - matrix[0][f]) / 2);
      return List.of(
          new Weights(classes.get(1) + " against " + classes.get(0), features, contrast));
    }
    return IntStream.range(0, classes.size())
        .mapToObj(c -> new Weights(classes.get(c) + " against the rest", features, matrix[c]))
        .toList();
  }

  private static Element extremes(Weights weights, double limit, String unit) {
    List<Integer> shown = weights.extremes();
    String title = "Highest and lowest weights: " + weights.title();
    if (shown.isEmpty()) {
      return Html.figure("half", title, "Every weight is zero.");
    }
    Element picture = Svg.picture("plot", WIDTH, ROW * shown.size(), title);
    for (int row = 0; row < shown.size(); row++) {
      double value = weights.values()[shown.get(row)];
      double length = LONGEST_BAR * Math.abs(value) / limit;
      picture.add(
          Svg.text(
              "end",
              NAMES_END,
              ROW * row + 15.5,
              weights.features().get(shown.get(row)).name(),
              MOST_CHARACTERS),
          Svg.rect(value > 0 ? ZERO : ZERO - length, ROW * row + 4, length, ROW - 8)
              .set("fill", Palette.diverging(Math.copySign(0.75, value))),
          Svg.text(
              value > 0 ? "tick end" : "tick start",
              ZERO - Math.copySign(6, value),
              ROW * row + 15.5,
              Numbers.signed(value, 3)));
    }
    picture.add(Svg.line("axis", ZERO, 0, ZERO, ROW * shown.size()));
    return Html.figure(
        "half",
        title,
        "Of "
            + Numbers.count(weights.values().length, "feature")
            + "; "
            + unit
            + ". Red speaks for what is named first.",
        picture);
  }

  private static Optional<Element> maps(List<Weights> classes, String unit) {
    List<Figure.Head> all = classes.stream().flatMap(weights -> weights.heads().stream()).toList();
    if (all.isEmpty()) {
      return Optional.empty();
    }
    double limit = ScalpMap.limit(all);
    Element rows = tag("div");
    classes.forEach(
        weights ->
            rows.add(tag("h4").text(weights.title()), ScalpMap.row(weights.heads(), limit, "")));
    return Optional.of(
        Html.figure(
            "whole",
            "Weights on the head, by band",
            "Red: more power at that site speaks for what is named first; blue, against it. A left/right ratio"
                + " gives its weight to one site and the opposite to the other. Features of no particular site are left out.",
            rows,
            ScalpMap.colourBar(limit, unit)));
  }
}
