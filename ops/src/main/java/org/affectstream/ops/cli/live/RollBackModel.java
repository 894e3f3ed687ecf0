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
import picocli.CommandLine.Parameters;

@Command(
    name = "rollback",
    description = "Go back to the model that was active before, and print its id.",
    footer = {
      "  affect models rollback",
      "  affect models rollback 3fa9c1",
      "  affect models rollback --name valence --participant p07"
    })
final class RollBackModel extends Subcommand {
  @Parameters(
      paramLabel = "ID",
      arity = "0..1",
      description = "The active model to take out of use (default: the newest).")
  private @Nullable String id;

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
    if (id != null && (name != null || participant != null)) {
      throw new InputException("give the model's id, or --name and --participant, not both");
    }
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    Model named = id == null ? null : ModelCatalog.read(settings).find(id);
    String chosen =
        named != null
            ? named.name()
            : name != null ? name : onlyActiveName(ModelCatalog.read(settings));
    try (ModelPublisher publisher = new ModelPublisher(settings)) {
      Optional<Model> previous =
          named == null ? publisher.rollBack(chosen, participant) : publisher.rollBack(named);
      previous.flatMap(Model::caveat).ifPresent(terminal()::warn);
      previous.ifPresent(model -> terminal().out().println(model.id()));
      terminal()
          .say(
              previous.isPresent()
                  ? "It is the active '" + chosen + "' model again."
                  : "There was no earlier model, so none takes its place as '" + chosen + "'.");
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
