package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Explanation;
import org.affectstream.core.evaluation.RegressionEvaluation;

/** One HTML page about an evaluation. It has no script, and loads nothing from anywhere. */
public final class Report {
  private Report() {}

  /** Writes the page whole or not at all. */
  public static void write(Path file, Assessment evaluation) {
    WholeFile.write(file, html(evaluation).getBytes(StandardCharsets.UTF_8));
  }

  /** The same evaluation gives the same text. */
  public static String html(Assessment evaluation) {
    Element body =
        tag("body")
            .add(Headline.of(evaluation))
            .add(scores(evaluation))
            .add(learned(evaluation))
            .add(MethodSection.of(evaluation))
            .add(
                tag("footer")
                    .text("Made by affectstream, a research tool. It is not a medical device."));
    return page(Headline.title(evaluation), body);
  }

  static String page(String title, Element body) {
    return "<!DOCTYPE html>\n" + tag("html").set("lang", "en").add(head(title), body) + "\n";
  }

  private static Element head(String title) {
    return tag("head")
        .add(
            tag("meta").set("charset", "utf-8"),
            tag("meta")
                .set("name", "viewport")
                .set("content", "width=device-width, initial-scale=1"),
            tag("meta")
                .set("http-equiv", "Content-Security-Policy")
                .set("content", "default-src 'none'; style-src 'unsafe-inline'"),
            tag("title").text(title),
            tag("style").text(styleSheet()));
  }

  private static List<Element> scores(Assessment evaluation) {
    return evaluation instanceof Evaluation classes
        ? List.of(ScoreSection.of(classes), ProbabilitySection.of(classes))
        : List.of(RegressionSection.of((RegressionEvaluation) evaluation));
  }

  private static List<Element> learned(Assessment evaluation) {
    Explanation explanation = evaluation.explanation();
    if (explanation == null) {
      return List.of();
    }
    List<Element> sections = new ArrayList<>();
    if (!explanation.figures().isEmpty()) {
      sections.add(
          Html.section(
              "What the recipe learned",
              learnedFrom(
                  evaluation,
                  "From one more fit on all the training data, which gave none of the scores."),
              explanation.figures().stream().map(Figures::draw).toList()));
    }
    sections.add(WeightSection.of(evaluation, explanation));
    return sections;
  }

  /** Noise makes pictures too, so each part that shows some says if the score gives no support. */
  static String learnedFrom(Assessment evaluation, String source) {
    return source
        + (evaluation.simulated() ? " The signal is simulated." : "")
        + (Headline.beatsChance(evaluation)
            ? ""
            : " The score is not clearly above chance, so what follows may be noise.");
  }

  /** It goes in as text, so it must do without quotation marks, ampersands and angle brackets. */
  private static String styleSheet() {
    try (InputStream in = Report.class.getResourceAsStream("report.css")) {
      return new String(
          Objects.requireNonNull(in, "report.css").readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
