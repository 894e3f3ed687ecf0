package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;
import static org.affectstream.core.report.Headline.card;
import static org.affectstream.core.report.Headline.notice;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RegressionScores;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Site;

/**
 * One HTML page from a model file alone: its summary scores, its training data and its fitted
 * parts.
 */
public final class ModelReport {
  private ModelReport() {}

  /** Like {@link Report}'s, the page has no script and loads nothing. */
  public static String html(Model model) {
    String title = model.name() + ": " + model.recipeName() + " with " + model.classifierName();
    Element body =
        tag("body")
            .add(
                header(model, title),
                Html.section(
                    "Method and data",
                    "",
                    List.of(method(model), MethodSection.data("Training data", model.data()))))
            .add(learned(model))
            .add(
                tag("footer")
                    .text(
                        "Made from the model's file, which holds only summary scores; 'affect evaluate --report' gives the rest. A research tool, not a medical device."));
    return Report.page(title, body);
  }

  private static Element header(Model model, String title) {
    Element header =
        tag("header")
            .add(
                tag("p", "kicker").text("affectstream model " + model.id()),
                tag("h1").text(title),
                tag("p", "summary")
                    .text(
                        model.regresses()
                            ? "Estimates: " + model.data().target() + "."
                            : "Classes: " + String.join(", ", model.classes()) + "."));
    if (model.simulated()) {
      header.add(notice("Trained on simulated signal.", "It says nothing about real people."));
    }
    HeldOutScores scores = model.heldOut();
    if (scores == null) {
      return header.add(
          notice("No held-out score.", "The study was too small to hold anything out."));
    }
    if (!scores.cv().equals("participant")) {
      header.add(notice("No cross-person figure.", "Those who were scored were also trained on."));
    }
    return header.add(
        cards(scores),
        tag("p", "verdict")
            .text(
                scores.low() > scores.chance()
                    ? "The whole interval lies above chance."
                    : "The interval does not lie above chance, so the pictures below may be noise."));
  }

  private static Element cards(HeldOutScores scores) {
    RegressionScores regression = scores.regression();
    return tag("div", "cards")
        .add(
            card(
                Headline.capitalised(scores.scoreName()),
                Numbers.score(scores.score()),
                "chance is " + Numbers.score(scores.chance())),
            card(
                "95 % confidence interval",
                Numbers.range(scores.low(), scores.high()), "of the " + scores.scoreName()),
            regression != null
                ? Headline.errorCard(regression)
                : card("Area under the ROC curve", Numbers.score(scores.auc()), "chance is 0.500"),
            card(
                "Held-out windows",
                Numbers.count(scores.windows()),
                "in " + Numbers.count(scores.folds(), "fold")));
  }

  private static Element method(Model model) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "For", model.participant() == null ? "everyone" : "participant " + model.participant());
    facts.put("Sites", Site.join(model.sites()).replace(',', ' '));
    facts.put(
        "Window",
        Numbers.rounded(model.windowing().seconds(), 4)
            + " s, every "
            + Numbers.rounded(model.windowing().hopSeconds(), 4)
            + " s");
    facts.put("Features", Numbers.count(model.featureCount()));
    facts.put("Calibration", model.needsBaseline() ? "on each session's baseline" : "none");
    return Html.figure("half", "Method", "", Html.facts(facts));
  }

  private static List<Element> learned(Model model) {
    List<Figure> figures =
        model
            .content()
            .fitted()
            .extractor()
            .figures(model.content().measuring().measuredSites(), model.classes());
    return figures.isEmpty()
        ? List.of()
        : List.of(
            Html.section(
                "What the recipe learned",
                "From the fit on all the training data, which gave none of the scores.",
                figures.stream().map(Figures::draw).toList()));
  }
}
