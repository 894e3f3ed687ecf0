package org.affectstream.ops.cli.archive;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.analysis.Promotion;
import org.affectstream.analysis.Retraining;
import org.affectstream.analysis.TrainingRecords;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.evaluation.GateEvidence;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.TrainingData;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.cli.learning.ArchiveStudyFlags;
import org.affectstream.ops.cli.learning.EvaluationText;
import org.affectstream.ops.cli.learning.MethodFlags;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "retrain",
    description = {
      "Train a model on the archive's marked trials, score it and publish it.",
      "With nothing new to learn from it changes nothing, so it can run from cron. It exits with 1 if the gate refuses."
    },
    footer = {
      "  affect retrain --archive lab/archive",
      "  affect retrain --trim 2 --drop-contradicted --recipe tangent --promote",
      "  affect retrain --target arousal --participant p07 --promote",
      "  affect retrain --no-publish --out model.json --report model.html"
    })
final class RetrainCommand extends Subcommand {
  @Mixin private ArchiveStudyFlags source;

  @Option(names = "--promote", description = "Put it to use if it passes the gate.")
  private boolean promote;

  @Option(
      names = "--force",
      description = "With --promote: even if the gate refuses. That is recorded.")
  private boolean force;

  @Option(names = "--no-publish", description = "Use no broker.")
  private boolean noPublish;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What the model is for (default: emotion, or the --target).")
  private @Nullable String name;

  @Option(names = "--out", paramLabel = "FILE", description = "Also save the model as a file.")
  private @Nullable Path out;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "A copy of the HTML report, which is kept in the archive's folder 'reports'.")
  private @Nullable Path report;

  @Option(names = "--json", description = "Print the outcome as one JSON object.")
  private boolean json;

  @Mixin private MethodFlags method;
  @Mixin private ClientFlags client;

  /**
   * What {@code --json} prints. The held-out scores stand beside the id, as in {@code evaluate}.
   */
  record Retrained(
      String id,
      String name,
      @Nullable String participant,
      @JsonUnwrapped @Nullable HeldOutScores heldOut,
      TrainingData data,
      boolean unchanged,
      boolean published,
      @Nullable String report,
      Promotion.@Nullable Outcome promotion,
      @Nullable GateEvidence gate) {}

  @Override
  public Integer call() {
    checkFlags();
    TrainingSettings settings = method.settings().name(name).build();
    try (Retraining run =
        new Retraining(
            source.folder(),
            source.options(settings.target(), settings.numeric() != null),
            terminal())) {
      ClientSettings cluster = noPublish ? null : preparedCluster();
      Retraining.Candidate candidate =
          cluster == null ? run.train(settings) : run.trainAndPublish(settings, cluster);
      Path reportFile = save(candidate.model());
      if (!json) {
        print(text(candidate, reportFile));
      }
      Promotion promotion =
          cluster != null && promote ? run.promote(candidate.model(), cluster, force) : null;
      if (json) {
        terminal().out().println(Json.line(summary(candidate, reportFile, promotion)));
      } else if (promotion != null) {
        print("\n" + promotion.text());
      }
      if (promotion == null || promotion.outcome() != Promotion.Outcome.REFUSED) {
        return 0;
      }
      terminal()
          .say(
              "affect: the gate refused the model: "
                  + String.join("; ", Objects.requireNonNull(promotion.evidence()).objections()));
      return 1;
    }
  }

  private void checkFlags() {
    if (force && !promote) {
      throw new InputException("--force overrides the gate, so it needs --promote");
    }
    if (promote && noPublish) {
      throw new InputException("--promote needs the broker, so it cannot go with --no-publish");
    }
    Stream.of(out, report).filter(Objects::nonNull).forEach(WholeFile::checkWritable);
  }

  private ClientSettings preparedCluster() {
    ClientSettings cluster = client.settings();
    try {
      Cluster.prepare(cluster);
    } catch (InputException e) {
      throw new InputException(e.getMessage() + " (--no-publish trains without a broker)", e);
    }
    return cluster;
  }

  /** Returns where the report is; null if nothing could be held out, so that there is none. */
  private @Nullable Path save(Model model) {
    if (out != null) {
      ModelFile.write(out, model);
    }
    Path kept = new TrainingRecords(source.folder()).report(model);
    if (!Files.exists(kept)) {
      return null;
    }
    if (report != null) {
      WholeFile.write(report, copy -> Files.copy(kept, copy));
    }
    return Objects.requireNonNullElse(report, kept);
  }

  private String text(Retraining.Candidate candidate, @Nullable Path reportFile) {
    Model model = candidate.model();
    List<String> lines = new ArrayList<>();
    if (candidate.evaluation() != null) {
      lines.add(EvaluationText.brief(candidate.evaluation()) + "\n");
    }
    String what =
        "model "
            + model.id()
            + " ("
            + model.name()
            + (model.participant() == null ? ")" : ", for " + model.participant() + ")");
    lines.add(
        candidate.unchanged()
            ? "Nothing new: the same trials and settings gave " + what + "."
            : (noPublish ? "Trained " : "Published ") + what + ".");
    if (reportFile != null) {
      lines.add("Report: " + reportFile);
    }
    if (!promote && !noPublish && !candidate.unchanged()) {
      lines.add(
          "'affect models promote "
              + model.id()
              + " --archive "
              + source.folder()
              + "' puts it to use, through the gate.");
    }
    return String.join("\n", lines);
  }

  private Retrained summary(
      Retraining.Candidate candidate, @Nullable Path reportFile, @Nullable Promotion promotion) {
    Model model = candidate.model();
    return new Retrained(
        model.id(),
        model.name(),
        model.participant(),
        model.heldOut(),
        model.data(),
        candidate.unchanged(),
        !noPublish,
        reportFile == null ? null : reportFile.toString(),
        promotion == null ? null : promotion.outcome(),
        promotion == null ? null : promotion.evidence());
  }

  private void print(String text) {
    terminal().out().println(Terminal.printable(text));
    terminal().out().flush();
  }
}
