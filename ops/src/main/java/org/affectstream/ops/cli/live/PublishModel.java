package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.Json;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.ModelFile;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ActivationAction;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "publish",
    description = {"Send a model file to the cluster, and print its id."},
    footer = {
      "  affect models publish valence.model",
      "  affect models publish valence.model --activate"
    })
final class PublishModel extends Subcommand {
  private record Outcome(String id, String name, @Nullable String participant, boolean activated) {}

  @Parameters(paramLabel = "FILE", description = "From 'affect train' or 'affect models import'.")
  private Path file;

  @Option(
      names = "--activate",
      description =
          "Also put it to use, without the gate. Returns once the running stages have it.")
  private boolean activate;

  @Option(names = "--json", description = "One JSON object.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    Model model = ModelFile.read(file);
    send(model, activate, client.settings(), terminal());
    terminal()
        .out()
        .println(
            json
                ? Json.line(new Outcome(model.id(), model.name(), model.participant(), activate))
                : model.id());
    terminal().say(inWords(model, activate));
    return 0;
  }

  static void send(Model model, boolean activate, ClientSettings settings, Feedback feedback) {
    Cluster.prepare(settings);
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      if (activate) {
        publisher.activate(model, ActivationAction.ACTIVATED, "");
        model.caveat().ifPresent(feedback::warn);
      } else {
        publisher.publish(model);
      }
    }
    if (model.imported()) {
      feedback.warn(
          "each classify stage needs ONNX Runtime for this model, or gives the status MODEL_FAILED");
    }
  }

  static String inWords(Model model, boolean activated) {
    return activated
        ? "It is now the active '"
            + model.name()
            + "' model"
            + (model.participant() == null ? "" : " of " + model.participant())
            + (model.simulated() ? ", for simulated sessions only." : ".")
        : "Published. 'affect models promote " + model.id() + "' puts it to use.";
  }
}
