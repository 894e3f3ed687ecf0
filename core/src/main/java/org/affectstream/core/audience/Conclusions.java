package org.affectstream.core.audience;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Says in plain words what findings do and do not show. */
public final class Conclusions {
  private static final int MOST_NAMED = 8;

  /** What a reader must know before any number. */
  public record Caution(String lead, String text) {}

  private Conclusions() {}

  public static List<Caution> cautions(Findings findings) {
    List<Caution> cautions = new ArrayList<>();
    if (findings.simulated()) {
      cautions.add(new Caution("Simulated signal.", "Nothing here is about real people."));
    }
    if (findings.scenes().stream().allMatch(scene -> scene.people() < 2)) {
      cautions.add(
          new Caution(
              "No scene has two people.",
              "So there is no interval, and nothing can be said of anyone else."));
    }
    List<String> trainedOn = findings.trainedOn();
    if (!trainedOn.isEmpty()) {
      cautions.add(
          new Caution(
              "The model was trained on these people.",
              "Its training data has the ids "
                  + some(trainedOn)
                  + ". If it learned from these very sessions, its results only repeat the labels that it was given."));
    }
    if (!findings.models().isEmpty() && !findings.modelsBeatChance()) {
      cautions.add(
          new Caution(
              "The model has not been shown to beat chance.",
              "Its valence and labels say nothing about how anyone felt."));
    }
    return cautions;
  }

  public static List<String> shown(Findings findings) {
    List<String> sentences = new ArrayList<>();
    for (Measure measure : List.of(Measure.VALENCE, Measure.ASYMMETRY)) {
      List<Difference> compared = of(findings, measure);
      if (!compared.isEmpty()) {
        sentences.add(contrast(measure, compared));
      }
    }
    List<String> bands =
        Measure.POWERS.stream()
            .filter(band -> of(findings, band).stream().anyMatch(d -> d.estimate().excludesZero()))
            .map(Measure::key)
            .toList();
    if (!bands.isEmpty()) {
      sentences.add("Some scenes differ in band power: " + String.join(", ", bands) + ".");
    }
    if (findings.measures().contains(Measure.SYNCHRONY)) {
      List<String> together =
          findings.scenes().stream()
              .filter(scene -> scene.test() != null && scene.test().correctedP() <= Estimate.LEVEL)
              .map(scene -> quoted(scene.name()))
              .toList();
      sentences.add(
          together.isEmpty()
              ? "In no scene were people's signals more alike than chance allows."
              : "People's signals moved together, beyond chance, in " + some(together) + ".");
    }
    return sentences.isEmpty()
        ? List.of(
            "Only the means below. A comparison needs two people who saw the same two scenes.")
        : sentences;
  }

  public static List<String> limits(Findings findings) {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        findings.measures().contains(Measure.VALENCE)
            ? "What anyone felt. Valence is a model's estimate, no better than its held-out score, and asymmetry is a weak and disputed sign of feeling."
            : "What anyone felt. No model gave a valence, and asymmetry is a weak and disputed sign of feeling.");
    sentences.add(
        "Why scenes differ. If all saw them in one order, then tiredness, drift of the electrodes, light and movement go with the scenes.");
    sentences.add("That scenes without a clear difference are alike. More people might show one.");
    if (findings.measures().contains(Measure.SYNCHRONY)) {
      sentences.add(
          "That synchrony is shared attention. Shared blinks or electrical noise give it too, and clocks over 20 ms apart hide it. This measure has not been tried on a real audience.");
    }
    return sentences;
  }

  private static String contrast(Measure measure, List<Difference> compared) {
    List<Difference> clear = compared.stream().filter(d -> d.estimate().excludesZero()).toList();
    if (clear.isEmpty()) {
      return "No two scenes clearly differ in " + measure.words() + ".";
    }
    Difference largest =
        clear.stream()
            .max(Comparator.comparingDouble(d -> Math.abs(d.estimate().mean())))
            .orElseThrow();
    return "Scenes differ in "
        + measure.words()
        + ": "
        + clear.size()
        + " of "
        + compared.size()
        + (compared.size() == 1 ? " pair" : " pairs")
        + ". The largest difference is "
        + quoted(largest.scene())
        + " minus "
        + quoted(largest.minus())
        + ", at "
        + largest.estimate().text(measure)
        + ".";
  }

  private static List<Difference> of(Findings findings, Measure measure) {
    return findings.differences().stream().filter(each -> each.measure().equals(measure)).toList();
  }

  private static String quoted(String name) {
    return "'" + name + "'";
  }

  private static String some(List<String> names) {
    return names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "");
  }
}
