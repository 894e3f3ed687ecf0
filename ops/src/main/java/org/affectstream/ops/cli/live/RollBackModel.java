package org.affectstream.ops.cli.live;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.affectstream.core.base.InputException;
import org.affectstream.core.model.Model;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ActiveModel;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelPublisher;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "rollback",
    description = "Go back to the model that was active before, and print its id.",
    footer = {
      "  affect models rollback",
      "  affect models rollback --name valence --participant p07"
    })
final class RollBackModel extends Subcommand {
  @Option(
      names = "--name",
      description = "Which of the active models; needed if several names are active.")
  private @Nullable String name;

  @Option(
      names = "--participant",
      paramLabel = "ID",
      description = "That person's own model, not the general one.")
  private @Nullable String participant;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    String chosen = name != null ? name : onlyActiveName(ModelCatalog.read(settings));
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      Optional<Model> previous = publisher.rollBack(chosen, participant);
      previous.ifPresent(model -> terminal().out().println(model.id()));
      terminal()
          .say(
              previous.isPresent()
                  ? "It is the active '" + chosen + "' model again."
                  : "There was no earlier model, so none is active as '" + chosen + "' now.");
    }
    return 0;
  }

  private String onlyActiveName(ModelRegistry registry) {
    List<String> names =
        registry.active().stream()
            .filter(each -> each.model() != null && Objects.equals(each.participant(), participant))
            .map(ActiveModel::name)
            .toList();
    if (names.size() != 1) {
      throw new InputException(
          names.isEmpty()
              ? "no "
                  + (participant == null ? "general model" : "model of " + participant)
                  + " is active; see 'affect models list'"
              : "several models are active: give --name " + String.join(" or ", names));
    }
    return names.get(0);
  }
}
