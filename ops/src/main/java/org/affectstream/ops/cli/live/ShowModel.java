package org.affectstream.ops.cli.live;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.SafeguardSettings;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Learning;
import org.affectstream.core.model.Measuring;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ProbabilityScores;
import org.affectstream.core.model.Safeguards;
import org.affectstream.core.model.TrainingData;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ActiveModel;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.ActivationStep;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "show",
    description = "Show where a published model came from, and when it was active.",
    footer = "  affect models show 3fa9c1")
final class ShowModel extends Subcommand {
  private record Step(
      String time, String action, @Nullable String model, @Nullable JsonNode evidence) {}

  private record Details(
      @JsonUnwrapped ModelSummary summary,
      TrainingData data,
      Measuring measuring,
      Learning learning,
      Safeguards safeguards,
      List<Step> history) {}

  @Parameters(paramLabel = "ID", description = "The model's id, or the start of it.")
  private String id;

  @Option(names = "--json", description = "One JSON object.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    ModelRegistry registry = ModelCatalog.read(settings);
    Model model = registry.find(id);
    ModelRegistry.Published published =
        registry.published().stream()
            .filter(each -> each.model().equals(model))
            .findFirst()
            .orElseThrow();
    List<Step> history =
        registry
            .active(model.name(), model.participant())
            .map(ActiveModel::history)
            .orElse(List.of())
            .stream()
            .map(ShowModel::step)
            .toList();
    Details details =
        new Details(
            ModelSummary.of(published, registry),
            model.data(),
            model.content().measuring(),
            model.content().learning(),
            model.safeguards(),
            history);
    if (json) {
      terminal().out().println(Json.line(details));
    } else {
      print(details);
    }
    return 0;
  }

  private void print(Details details) {
    ModelSummary model = details.summary();
    TrainingData data = details.data();
    row(
        "Model",
        model.id()
            + (model.active() ? ", active" : ", not active")
            + ", published "
            + model.published());
    row("Name", model.name() + (model.participant() == null ? "" : ", for " + model.participant()));
    row(
        "Classes",
        model.classes().isEmpty()
            ? "none; it estimates " + data.target()
            : String.join(", ", model.classes()));
    row("Score", ModelSummary.score(model.heldOut()));
    row("Evidence", model.evidence().name());
    row("Safeguards", SafeguardSettings.of(details.safeguards()).inWords());
    HeldOutScores scores = model.heldOut();
    if (scores != null) {
      probabilityRow("Raw", scores.raw(), scores);
      probabilityRow("Smoothed", scores.smoothed(), scores);
    }
    row(
        "Data",
        data.study()
            + (data.simulated() ? " (simulated)" : "")
            + ": "
            + data.trials()
            + " trials, "
            + data.windows()
            + " windows, fingerprint "
            + data.fingerprint());
    row("People", String.join(", ", data.participants()));
    row("Measuring", Json.line(details.measuring()));
    row("Learning", Json.line(details.learning()));
    for (Step step : details.history()) {
      row(
          "History",
          step.time()
              + " "
              + step.action()
              + ": "
              + Objects.requireNonNullElse(step.model(), "no model")
              + (step.evidence() == null ? "" : " " + step.evidence()));
    }
  }

  private void probabilityRow(String title, @Nullable ProbabilityScores of, HeldOutScores all) {
    if (of != null) {
      Double flips = of.flipsPerMinute();
      row(
          title,
          String.format(
                  Locale.ROOT,
                  "log loss %.3f (a coin's: %.3f), Brier score %.3f, calibration error %.3f",
                  of.logLoss(),
                  all.chanceLogLoss(),
                  of.brier(),
                  of.calibrationError())
              + (flips == null ? "" : String.format(Locale.ROOT, ", %.1f flips a minute", flips)));
    }
  }

  private void row(String title, String text) {
    terminal().out().println(String.format("%-10s %s", title, Terminal.printable(text)));
  }

  private static Step step(ActivationStep step) {
    JsonNode evidence;
    try {
      evidence = step.getEvidence().isEmpty() ? null : Json.MAPPER.readTree(step.getEvidence());
    } catch (JsonProcessingException writtenByAnotherProgram) {
      evidence = TextNode.valueOf(step.getEvidence());
    }
    return new Step(step.getTime().toString(), step.getAction(), step.getModel(), evidence);
  }
}
