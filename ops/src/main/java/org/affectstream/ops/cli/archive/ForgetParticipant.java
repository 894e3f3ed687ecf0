package org.affectstream.ops.cli.archive;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.analysis.ArchivedModels;
import org.affectstream.analysis.Retention;
import org.affectstream.analysis.TrainingRecords;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.upkeep.Erasure;
import org.affectstream.store.upkeep.Upkeep;
import org.affectstream.web.experiment.RunStore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "forget",
    description = {
      "Erase a participant from the archive, after asking.",
      "It names the models that were trained on them, and says how long the topics keep their data."
    },
    footer = {
      "  affect archive forget p07",
      "  affect archive forget p07 --yes --archive lab/archive --kafka localhost:9092"
    })
final class ForgetParticipant extends Subcommand {
  @Parameters(paramLabel = "PARTICIPANT", description = "The person's id.")
  private String participant;

  @Mixin private ArchiveFlag where;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  private boolean yes;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() throws IOException {
    Archive archive = where.open(terminal());
    RunStore runs = new RunStore(archive.folder());
    if (!Erasure.isKnown(archive, participant) && !runs.knows(participant)) {
      throw new InputException(
          archive.folder() + ": has nothing of '" + participant + "'; see 'affect archive list'");
    }
    List<ArchivedSession> sessions =
        archive.sessions().stream()
            .filter(session -> session.info().participant().equals(participant))
            .toList();
    if (!yes) {
      confirm(archive, sessions.size());
    }
    List<String> remaining = whatRemains(archive);
    Erasure.Result result;
    try (FolderLock unused = Upkeep.takeTurn(archive.folder())) {
      for (Path report : new TrainingRecords(archive.folder()).reportsNaming(participant)) {
        Files.delete(report);
        print("Deleted " + report + ", which had their scores.");
      }
      int sat = runs.forget(participant, terminal());
      if (sat > 0) {
        print("Took their ratings and answers out of the experiment's runs: " + sat + ".");
      }
      result = Erasure.run(archive.folder(), participant, terminal());
    }
    String counts =
        result.records().entrySet().stream()
            .map(entry -> ", " + entry.getKey() + " " + entry.getValue())
            .collect(Collectors.joining());
    print("Erased " + participant + ": sessions " + sessions.size() + counts + ".");
    remaining.forEach(this::print);
    if (sessions.stream().anyMatch(session -> !session.extent().ended())) {
      terminal()
          .warn(
              "a session of theirs has not ended; if it is still running, run this again afterwards");
    }
    result
        .unreadable()
        .forEach(
            damage -> terminal().say(damage + "; it may hold their data, so delete it by hand"));
    return result.unreadable().isEmpty() ? 0 : 1;
  }

  private void confirm(Archive archive, int sessions) throws IOException {
    terminal()
        .say(
            "This erases "
                + participant
                + " (sessions: "
                + sessions
                + ") from "
                + archive.folder()
                + ", for good. Type yes to go on:");
    String answer =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
    if (answer == null || !answer.strip().matches("(?i)y|yes")) {
      throw new InputException("nothing was erased; answer yes, or give --yes");
    }
  }

  /** The cluster is asked only if one is named, and erasing does not depend on its answer. */
  private List<String> whatRemains(Archive archive) {
    List<ModelRegistry> registries = new ArrayList<>(List.of(ArchivedModels.of(archive)));
    String kept =
        "until their retention ends (7 days unless it was changed; with --kafka, the broker is asked)";
    if (client.namesBroker()) {
      try {
        ClientSettings settings = client.settings();
        kept = Retention.of(settings) + " after it was sent";
        registries.add(ModelCatalog.read(settings));
      } catch (InputException | IllegalStateException e) {
        terminal().warn("the cluster could not be asked: " + e.getMessage());
      }
    }
    List<String> models =
        registries.stream()
            .flatMap(registry -> registry.published().stream())
            .map(ModelRegistry.Published::model)
            .distinct()
            .filter(model -> model.data().participants().contains(participant))
            .map(
                model ->
                    model.id()
                        + " ("
                        + model.name()
                        + (model.participant() == null ? ")" : ", their own)"))
            .toList();
    return List.of(
        models.isEmpty()
            ? "No published model was trained on them."
            : "These models were trained on them and name them; retrain to replace them: "
                + String.join(", ", models)
                + ".",
        "The topics keep their data " + kept + ". Backups and exports are not touched.");
  }

  private void print(String line) {
    terminal().out().println(Terminal.printable(line));
  }
}
