package org.affectstream.ops.cli.live;

import java.util.Objects;
import org.affectstream.analysis.Promotion;
import org.affectstream.core.base.Json;
import org.affectstream.core.evaluation.GateEvidence;
import org.affectstream.core.model.Model;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.schemas.ClientSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "promote",
    description = {
      "Put a published model to use, if it passes the gate on the archive's data.",
      "It exits with 1 if the gate refuses."
    },
    footer = {
      "  affect models promote 3fa9c1 --archive lab/archive",
      "  affect models promote 3fa9c1 --force"
    })
final class PromoteModel extends Subcommand {
  private record Verdict(String id, Promotion.Outcome promotion, @Nullable GateEvidence gate) {}

  @Parameters(paramLabel = "ID", description = "The model's id, or the start of it.")
  private String id;

  @Mixin private ArchiveFlag archive;

  @Option(names = "--force", description = "Even if the gate refuses. That is recorded.")
  private boolean force;

  @Option(names = "--json", description = "One JSON object.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    Model model = ModelCatalog.read(settings).find(id);
    Promotion promotion = Promotion.run(settings, archive.folder(), model, force, terminal());
    terminal()
        .out()
        .println(
            json
                ? Json.line(new Verdict(model.id(), promotion.outcome(), promotion.evidence()))
                : Terminal.printable(promotion.text()));
    if (promotion.isActive()) {
      return 0;
    }
    terminal().out().flush();
    terminal()
        .say(
            "affect: the gate refused the model: "
                + String.join("; ", Objects.requireNonNull(promotion.evidence()).objections()));
    return 1;
  }
}
