package org.affectstream.core.report;

import static org.affectstream.core.report.Element.tag;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.ClassLosses;
import org.affectstream.core.evaluation.Evaluation;
import org.affectstream.core.evaluation.Rejection;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.signal.Site;

/** The settings and the data, with all that was left out or assumed. */
final class MethodSection {
  private MethodSection() {}

  static Element of(Assessment evaluation) {
    List<Element> figures = new ArrayList<>();
    figures.add(Html.figure("half", "Settings", "", settings(evaluation)));
    TrainingData test = evaluation.testData();
    figures.add(data(test == null ? "Data" : "Training data", evaluation.data()));
    if (test != null) {
      figures.add(data("Test data", test));
    }
    figures.add(
        rejected(
            evaluation.rejected(),
            evaluation instanceof Evaluation classes ? classes.rejectedByClass() : List.of()));
    if (evaluation instanceof Evaluation classes && !classes.tuned().isEmpty()) {
      figures.add(tuned(classes.tuned()));
    }
    if (!evaluation.warnings().isEmpty()) {
      figures.add(Html.figure("whole", "Warnings", "", list(evaluation.warnings())));
    }
    return Html.section("Settings and data", "", figures);
  }

  private static Element settings(Assessment evaluation) {
    Map<String, String> facts = new LinkedHashMap<>();
    evaluation.settings().forEach(setting -> facts.put(setting.name(), setting.value()));
    facts.put("Held out", evaluation.heldOut());
    return Html.facts(facts);
  }

  static Element data(String title, TrainingData data) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Study", data.study());
    facts.put("Signal", data.simulated() ? "simulated" : "recorded");
    facts.put("Target", data.target());
    facts.put("Participants", Numbers.count(data.participants().size()));
    facts.put("Trials", Numbers.count(data.trials()));
    facts.put("Usable windows", Numbers.count(data.windows()));
    facts.put("Fingerprint", data.fingerprint());
    Element recordings =
        tag("details")
            .add(
                tag("summary").text(Numbers.count(data.recordings().size(), "recording")),
                list(data.recordings()));
    return Html.figure("half", title, "", Html.facts(facts), recordings);
  }

  private static Element rejected(List<Rejection> rejected, List<ClassLosses> byClass) {
    if (rejected.isEmpty()) {
      return Html.figure("half", "Rejected windows", "", tag("p").text("None."));
    }
    List<List<String>> rows =
        rejected.stream()
            .map(
                r ->
                    List.of(
                        r.cause().toLowerCase(Locale.ROOT).replace('_', ' '),
                        Numbers.count(r.windows()),
                        Site.join(r.sites()).replace(',', ' ')))
            .toList();
    return Html.figure(
        "half",
        "Rejected windows",
        "They were neither trained on nor scored."
            + (byClass.isEmpty()
                ? ""
                : " By class: "
                    + String.join(", ", byClass.stream().map(ClassLosses::text).toList())
                    + "."),
        Html.table(List.of("Cause", "Windows", "Sites"), rows));
  }

  private static Element tuned(List<Evaluation.Tuned> tuned) {
    return Html.figure(
        "half",
        "What tuning chose",
        "Each fold chose in inner folds of its own training data.",
        Html.table(
            List.of("Settings", "Folds"),
            tuned.stream().map(t -> List.of(t.settings(), Numbers.count(t.folds()))).toList()));
  }

  private static Element list(List<String> items) {
    return tag("ul", "items").add(items.stream().map(item -> tag("li").text(item)).toList());
  }
}
