package org.affectstream.core.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import javax.xml.parsers.DocumentBuilderFactory;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.evaluation.CrossValidation;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.EvaluationSettings;
import org.affectstream.core.evaluation.Evaluator;
import org.affectstream.core.evaluation.Split;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Named;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.core.testing.PlantedStudy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class ReportTest {
  private static final String AWKWARD_CLASS = "<script>\"joy\" & co";
  private static final Study STUDY =
      new PlantedStudy()
          .people(3)
          .trials(3, 8)
          .baselineSeconds(0)
          .classes("calm", AWKWARD_CLASS)
          .plant(AWKWARD_CLASS, Band.of(9, 12), 10, "C3")
          .build();

  @Test
  void showsScoresBesideChanceAndMarksSimulation(@TempDir Path folder) throws Exception {
    Evaluation evaluation = evaluate("fbcsp", Split.BY_PARTICIPANT);
    Report.write(folder.resolve("report.html"), evaluation);
    assertThat(textOf(Files.readString(folder.resolve("report.html"))))
        .contains(
            Numbers.score(evaluation.balancedAccuracy()),
            "chance is 0.500",
            "over 3 participants",
            "Simulated signal.",
            "p3")
        .contains("ROC curves", "Confusion matrix", "AUC-PR", "CSP patterns", "Rejected windows")
        .doesNotContain("No cross-person figure.", "NaN", "null");
  }

  @Test
  void aPooledScoreIsMarkedAsNoCrossPersonFigure() throws Exception {
    assertThat(textOf(Report.html(evaluate("band-power", new Split(CrossValidation.POOLED, 3)))))
        .contains("No cross-person figure.");
  }

  @Test
  void usersTextStaysTextAndNothingIsLoaded() throws Exception {
    String html = Report.html(evaluate("band-power", Split.BY_PARTICIPANT));
    assertThat(html).doesNotContain("<script", "src=", "href=", "url(", "@import");
    assertThat(textOf(html))
        .contains(AWKWARD_CLASS, "Weights on the head", "averaged over 3 folds");
  }

  @Test
  void theStyleSheetNeedsNoEscaping() throws Exception {
    String style =
        parse(Report.html(evaluate("alpha-asymmetry", Split.BY_PARTICIPANT)))
            .getElementsByTagName("style")
            .item(0)
            .getTextContent();
    assertThat(style).contains("body").doesNotContain("<", ">", "&", "\"");
  }

  @Test
  void isTheSameInAnyLocale() {
    Evaluation evaluation = evaluate("alpha-asymmetry", Split.BY_PARTICIPANT);
    String expected = Report.html(evaluation);
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(Locale.GERMANY);
      assertThat(Report.html(evaluation)).isEqualTo(expected);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void emptyFlatAndUndefinedFiguresAreStillDrawn() {
    List<Figure> figures =
        List.of(
            new Figure.Lines("", "", "x", "y", List.of()),
            new Figure.Lines(
                "",
                "",
                "x",
                "y",
                List.of(new Figure.Curve("", new double[] {1, 2}, new double[] {5, Double.NaN}))),
            new Figure.ScalpMaps(
                "",
                "",
                "",
                List.of(
                    new Figure.Head("", Site.listOf("O9", "I1"), new double[] {0, Double.NaN}))),
            new Figure.Table("", "", List.of("a", "b"), List.of()));
    assertThat(figures)
        .allSatisfy(
            figure ->
                assertThat(Figures.draw(figure).toString()).doesNotContain("NaN", "Infinity"));
  }

  private static Evaluation evaluate(String recipe, Split split) {
    TrainingSettings settings = TrainingSettings.builder().recipe(Named.recipe(recipe)).build();
    return (Evaluation)
        Evaluator.evaluate(STUDY, settings, new EvaluationSettings(split, 0, true), Feedback.NONE);
  }

  private static String textOf(String html) throws Exception {
    return parse(html).getElementsByTagName("body").item(0).getTextContent();
  }

  /** But for its meta tags the page is well-formed XML, so a strict parser checks its nesting. */
  private static Document parse(String html) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(html.replaceAll("<meta [^>]*>", ""))));
  }
}
