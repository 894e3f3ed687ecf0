package org.affectstream.ops.cli.learning;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.Assessment;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.HeldOutScores;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.model.TrainingData;
import org.affectstream.core.signal.Site;
import org.affectstream.core.study.Study;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "train",
    description = {
      "Fit a model to a study, and save it with its held-out scores.",
      "The scores are of held-out participants, or of held-out trials if the study is too small."
    },
    footer = {
      "  affect train study.csv --out emotion.json",
      "  affect train study.csv --target valence --recipe tangent --out valence.json",
      "  affect train study.csv --participant s01 --out s01.json"
    })
final class TrainCommand extends Subcommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The model file to write.")
  private @Nullable Path out;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "What the model is for (default: emotion, or the --target column).")
  private @Nullable String name;

  @Option(names = "--json", description = "Print the model's id and scores as one JSON object.")
  private boolean json;

  @Mixin private MethodFlags method;
  @Mixin private StudyFlags source;

  /** What {@code --json} prints. */
  record Trained(
      String id,
      String name,
      @Nullable String participant,
      String file,
      String recipe,
      String classifier,
      List<String> classes,
      List<Double> valences,
      List<Site> sites,
      TrainingData data,
      @Nullable HeldOutScores heldOut) {}

  @Override
  public Integer call() {
    Path file = Objects.requireNonNull(out);
    TrainingSettings settings = method.settings().name(name).build();

    Study study = source.study(settings, terminal());
    source.checkOutput(file, study);
    Training.Result result = Training.run(study, settings, false, terminal());
    ModelFile.write(file, result.model());
    terminal().out().println(json ? Json.line(trained(result.model(), file)) : text(result, file));
    return 0;
  }

  private static Trained trained(Model model, Path file) {
    return new Trained(
        model.id(),
        model.name(),
        model.participant(),
        file.toString(),
        model.recipeName(),
        model.classifierName(),
        model.classes(),
        model.content().valences(),
        model.sites(),
        model.data(),
        model.heldOut());
  }

  private static String text(Training.Result result, Path file) {
    Model model = result.model();
    String whose = model.participant() == null ? "" : ", for " + model.participant();
    String saved =
        Terminal.printable(
            "Saved model " + model.id() + " (" + model.name() + whose + ") as " + file);
    Assessment evaluation = result.evaluation();
    return evaluation == null ? saved : EvaluationText.brief(evaluation) + "\n\n" + saved;
  }
}
