package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.core.audience.Conclusions;
import org.affectstream.core.audience.Difference;
import org.affectstream.core.audience.Estimate;
import org.affectstream.core.audience.Findings;
import org.affectstream.core.audience.Measure;
import org.affectstream.core.audience.Scene;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.jspecify.annotations.Nullable;

/** One HTML page about an audience's scenes. It has no script, and loads nothing from anywhere. */
public final class SceneReport {
  private static final int MOST_DIFFERENCES = 40;
  private static final int MOST_LEFT_OUT = 300;
  private static final int MOST_PLOTTED = 60;
  private static final List<Measure> MAIN =
      List.of(Measure.VALENCE, Measure.ASYMMETRY, Measure.SYNCHRONY);

  private SceneReport() {}

  public static String html(Findings findings) {
    String title =
        "Scenes of " + findings.subject() + (findings.simulated() ? ", on simulated signal" : "");
    Element body =
        tag("body")
            .add(header(title, findings), conclusions(findings))
            .add(curves(findings))
            .add(scenes(findings), differences(findings), people(findings))
            .add(models(findings))
            .add(
                tag("footer")
                    .text("Made by affectstream, a research tool. It is not a medical device."));
    return Report.page(title, body);
  }

  private static Element header(String title, Findings findings) {
    List<Scene> scenes = findings.scenes();
    double coverage = scenes.stream().mapToDouble(Scene::coverage).average().orElse(0);
    Element header =
        tag("header").add(tag("p", "kicker").text("affectstream scenes"), tag("h1").text(title));
    Conclusions.cautions(findings)
        .forEach(caution -> header.add(Headline.notice(caution.lead(), caution.text())));
    return header.add(
        tag("div", "cards")
            .add(
                Headline.card(
                    "People", Numbers.count(findings.participants().size()), "each counts once"),
                Headline.card(
                    "Scenes",
                    Numbers.count(scenes.size()),
                    scenes.stream().filter(scene -> scene.within() != null).count()
                        + " inside another"),
                Headline.card("Coverage", Numbers.percent(coverage), "of windows were usable"),
                scoreCard(findings.models())));
  }

  private static Element scoreCard(List<Model> models) {
    String name = models.size() > 1 ? "Lowest held-out score" : "The model's held-out score";
    return models.stream()
        .map(Model::heldOut)
        .filter(Objects::nonNull)
        .min(Comparator.comparingDouble(HeldOutScores::balancedAccuracy))
        .map(
            score ->
                Headline.card(
                    name,
                    Numbers.score(score.score()),
                    "chance is " + Numbers.score(score.chance())))
        .orElseGet(
            () -> Headline.card(name, Numbers.UNDEFINED, models.isEmpty() ? "no model" : "none"));
  }

  private static Element conclusions(Findings findings) {
    return Html.section(
        "What may be concluded",
        "",
        List.of(
            Html.figure("half", "These data show", "", list(Conclusions.shown(findings))),
            Html.figure("half", "They do not show", "", list(Conclusions.limits(findings)))));
  }

  private static List<Element> curves(Findings findings) {
    List<Element> figures =
        Stream.of(Measure.SMOOTHED_VALENCE, Measure.ASYMMETRY)
            .filter(findings.measures()::contains)
            .map(
                measure ->
                    Html.figure(
                        "whole", titleOf(measure), "", SceneCurves.of(findings.scenes(), measure)))
            .toList();
    return figures.isEmpty()
        ? List.of()
        : List.of(
            Html.section(
                "Over time",
                "The scenes stand end to end, each timed from its own start. The line is the mean over people, and the band its 95 % interval at that moment alone: do not read one moment as a finding.",
                figures));
  }

  private static Element scenes(Findings findings) {
    List<Measure> main = MAIN.stream().filter(findings.measures()::contains).toList();
    List<Element> figures = new ArrayList<>();
    figures.add(Html.figure("whole", "Means over people", "", table(findings, main, true)));
    if (findings.scenes().size() <= MOST_PLOTTED) {
      main.forEach(
          measure ->
              figures.add(
                  Html.figure(
                      "half",
                      titleOf(measure),
                      measure.equals(Measure.SYNCHRONY)
                          ? "How alike people's signals were, through a component that was fitted on other stretches."
                          : "Each small dot is one person.",
                      SceneIntervals.of(findings.scenes(), measure))));
    }
    List<Measure> powers = Measure.POWERS.stream().filter(findings.measures()::contains).toList();
    List<Measure> shares = findings.measures().stream().filter(Measure::isShare).toList();
    if (!powers.isEmpty()) {
      figures.add(
          Html.figure(
              "whole", "Band power against the baseline, dB", "", table(findings, powers, false)));
    }
    if (!shares.isEmpty()) {
      figures.add(Html.figure("whole", "The model's labels", "", table(findings, shares, false)));
    }
    return Html.section(
        "Scene by scene",
        "Each person is averaged first. In brackets is the 95 % interval over people, for that scene alone.",
        figures);
  }

  private static Element table(Findings findings, List<Measure> measures, boolean leading) {
    boolean tested = measures.contains(Measure.SYNCHRONY);
    List<String> header = new ArrayList<>(List.of("Scene"));
    header.addAll(leading ? List.of("Seconds", "People", "Coverage") : List.of());
    measures.forEach(measure -> header.add(capital(measure.words())));
    header.addAll(tested ? List.of("Its corrected p") : List.of());
    List<List<String>> rows = new ArrayList<>();
    for (Scene scene : findings.scenes()) {
      List<String> row = new ArrayList<>(List.of(SceneIntervals.nameOf(scene)));
      if (leading) {
        row.add(Numbers.count(Math.round(scene.seconds())));
        row.add(Numbers.count(scene.people()));
        row.add(Numbers.percent(scene.coverage()));
      }
      measures.forEach(measure -> row.add(text(scene.estimate(measure), measure)));
      if (tested) {
        row.add(Numbers.score(scene.test() == null ? null : scene.test().correctedP()));
      }
      rows.add(row);
    }
    return Html.table(header, rows);
  }

  private static Element differences(Findings findings) {
    List<Difference> all = findings.differences();
    List<List<String>> rows =
        all.stream()
            .filter(each -> all.size() <= MOST_DIFFERENCES || each.estimate().excludesZero())
            .sorted(
                Comparator.comparing((Difference each) -> !MAIN.contains(each.measure()))
                    .thenComparingDouble(Difference::p))
            .limit(MOST_DIFFERENCES)
            .map(
                each ->
                    List.of(
                        capital(each.measure().words()),
                        each.scene(),
                        each.minus(),
                        text(each.estimate(), each.measure()),
                        Numbers.count(each.estimate().people()),
                        each.p() < 0.001 ? "under 0.001" : Numbers.score(each.p())))
            .toList();
    long clear = all.stream().filter(each -> each.estimate().excludesZero()).count();
    List<String> header =
        List.of("Measure", "Scene", "Minus", "Difference", "People", "Corrected p");
    return Html.section(
        "Differences between scenes",
        "Each is taken within people. Intervals and p are corrected for the number of pairs, in each measure by itself. Of "
            + Numbers.count(all.size(), "comparison")
            + ", "
            + clear
            + " exclude zero"
            + (rows.size() < clear ? "; the --json output has them all." : "."),
        rows.isEmpty() ? List.of() : List.of(tag("figure", "whole").add(Html.table(header, rows))));
  }

  private static Element people(Findings findings) {
    List<List<String>> rows =
        findings.scenes().stream()
            .flatMap(
                scene ->
                    scene.leftOut().stream()
                        .map(out -> List.of(out.participant(), scene.name(), out.of(), out.why())))
            .sorted(Comparator.comparing(row -> row.get(0)))
            .toList();
    List<Element> figures = new ArrayList<>();
    if (!rows.isEmpty()) {
      figures.add(
          Html.figure(
              "whole",
              "Left out",
              rows.size() > MOST_LEFT_OUT ? "The table from --out lists the rest." : "",
              Html.table(
                  List.of("Person", "Scene", "Of", "Why"),
                  rows.stream().limit(MOST_LEFT_OUT).toList())));
    }
    if (!findings.notes().isEmpty()) {
      figures.add(Html.figure("whole", "Notes", "", list(findings.notes())));
    }
    return Html.section(
        "Who counts",
        "A person counts in a scene if at least half of its windows gave a value. "
            + (rows.isEmpty() ? "Nobody was left out. " : "")
            + "The people: "
            + String.join(", ", findings.participants())
            + ".",
        figures);
  }

  private static List<Element> models(Findings findings) {
    List<List<String>> rows = findings.models().stream().map(SceneReport::modelRow).toList();
    List<String> header = List.of("Model", "Trained on", "Held out", "Balanced accuracy", "Chance");
    return rows.isEmpty()
        ? List.of()
        : List.of(
            Html.section(
                "The model", "", List.of(tag("figure", "whole").add(Html.table(header, rows)))));
  }

  private static List<String> modelRow(Model model) {
    HeldOutScores score = model.heldOut();
    return List.of(
        model + " (" + String.join(", ", model.classes()) + ")",
        model.data().study()
            + ", "
            + Numbers.count(model.data().participants().size(), "participant"),
        score == null ? "nothing" : "by " + score.cv(),
        score == null
            ? Numbers.UNDEFINED
            : "%s (%s to %s)"
                .formatted(
                    Numbers.score(score.score()),
                    Numbers.score(score.low()),
                    Numbers.score(score.high())),
        Numbers.score(score == null ? null : score.chance()));
  }

  private static String text(@Nullable Estimate estimate, Measure measure) {
    return estimate == null ? Numbers.UNDEFINED : estimate.text(measure).replace('-', '−');
  }

  private static String titleOf(Measure measure) {
    return capital(measure.words())
        + (measure.equals(Measure.ASYMMETRY) ? " against the baseline" : "")
        + (measure.unit().isEmpty() ? "" : ", " + measure.unit());
  }

  private static String capital(String words) {
    return Character.toUpperCase(words.charAt(0)) + words.substring(1);
  }

  private static Element list(List<String> sentences) {
    return tag("ul", "items").add(sentences.stream().map(each -> tag("li").text(each)).toList());
  }
}
