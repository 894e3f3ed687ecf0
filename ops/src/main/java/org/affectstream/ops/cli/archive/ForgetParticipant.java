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
import org.affectstream.analysis.consent.ClusterErasure;
import org.affectstream.analysis.consent.TopicTrim;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.ops.cli.headsets.SpoolFlags;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.consent.WithdrawalTopic;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.runtime.models.ModelCatalog;
import org.affectstream.runtime.models.ModelRegistry;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.store.Archive;
import org.affectstream.store.folder.FolderLock;
import org.affectstream.store.folder.WithdrawalFiles;
import org.affectstream.store.session.ArchivedSession;
import org.affectstream.store.upkeep.Erasure;
import org.affectstream.store.upkeep.Upkeep;
import org.affectstream.web.experiment.RunStore;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "forget",
    description = {
      "Erase a participant from the archive for good, after asking.",
      "It says what is left of them, such as the models that were trained on them."
    },
    footer = {
      "  affect archive forget p07",
      "  affect archive forget p07 --everywhere --archive lab/archive --kafka localhost:9092"
    })
final class ForgetParticipant extends Subcommand {
  @Parameters(paramLabel = "PARTICIPANT", description = "The person's id.")
  private String participant;

  @Mixin private ArchiveFlag where;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  private boolean yes;

  @Option(
      names = "--everywhere",
      description =
          "Also trim the topics, for everyone, up to what every stage has taken; clear the stages' state; and check both.")
  private boolean everywhere;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() throws IOException {
    if (everywhere) {
      where.open(terminal());
      // So that the archive knows all their sessions.
      try (Admin admin = Cluster.connect(client.settings())) {
        new TopicTrim(client.settings(), admin).awaitStages(terminal());
      }
    }
    Archive archive = where.open(terminal());
    RunStore runs = new RunStore(archive.folder());
    if (!Erasure.isKnown(archive, participant)
        && !runs.knows(participant)
        && !mayBeOnCluster(archive)) {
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
    boolean clusterDone = tellWhatRemains(archive.folder());
    if (sessions.stream().anyMatch(session -> !session.extent().ended())) {
      terminal()
          .warn(
              "a session of theirs has not ended; if its producer still runs, stop it. Nothing more of that session is archived");
    }
    result
        .unreadable()
        .forEach(
            damage -> terminal().say(damage + "; it may hold their data, so delete it by hand"));
    return result.unreadable().isEmpty() && clusterDone ? 0 : 1;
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
                + (everywhere
                    ? ", and deletes everyone's records from the topics at "
                        + client.settings().kafka()
                        + " as far as they are archived"
                    : "")
                + ", for good. Type yes to go on:");
    String answer =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
    if (answer == null || !answer.strip().matches("(?i)y|yes")) {
      throw new InputException("nothing was erased; answer yes, or give --yes");
    }
  }

  /** The cluster may still hold someone who has gone from the archive. */
  private boolean mayBeOnCluster(Archive archive) {
    if (!everywhere) {
      return false;
    }
    try (Admin admin = Cluster.connect(client.settings())) {
      return new WithdrawalFiles(archive.folder()).read().include(participant)
          || !new TopicTrim(client.settings(), admin)
              .count(participant, Withdrawals.NONE)
              .isEmpty();
    }
  }

  /** Returns false if {@code --everywhere} has left something on the cluster. */
  private boolean tellWhatRemains(Path archive) {
    Leftovers leftovers = new Leftovers(participant);
    Withdrawals withdrawals = new WithdrawalFiles(archive).read();
    List<ModelRegistry> registries =
        new ArrayList<>(List.of(ArchivedModels.of(Archive.open(archive))));
    String kept =
        "until their retention ends (7 days unless it was changed; with --kafka, the broker is asked)";
    boolean done = !everywhere;
    if (everywhere || client.namesBroker()) {
      try {
        ClientSettings settings = client.settings();
        WithdrawalTopic.publish(settings, withdrawals.all());
        kept = Retention.of(settings) + " after it was sent";
        registries.add(ModelCatalog.read(settings));
        if (everywhere) {
          ClusterErasure left = ClusterErasure.run(settings, participant, withdrawals, terminal());
          leftovers.cluster(left).forEach(this::print);
          done = left.isComplete();
        }
      } catch (InputException | IllegalStateException | KafkaException e) {
        terminal()
            .warn(
                "the cluster could not be "
                    + (everywhere ? "cleared: " : "asked: ")
                    + e.getMessage());
      }
    }
    if (!everywhere) {
      print("The topics keep their data " + kept + "; --everywhere trims them now.");
    }
    print(leftovers.models(registries));
    print(leftovers.spools(SpoolFlags.usualFolder()));
    print(leftovers.backups(archive));
    return done;
  }

  private void print(String line) {
    terminal().out().println(Terminal.printable(line));
  }
}
