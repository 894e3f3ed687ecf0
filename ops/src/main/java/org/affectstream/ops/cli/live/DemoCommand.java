package org.affectstream.ops.cli.live;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.evaluation.Training;
import org.affectstream.core.evaluation.TrainingSettings;
import org.affectstream.core.model.Model;
import org.affectstream.core.study.Study;
import org.affectstream.core.study.StudyTable;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.WebFlags;
import org.affectstream.ops.pipeline.ScratchCluster;
import org.affectstream.producer.play.AsNow;
import org.affectstream.producer.play.PlayedParticipant;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.Seating;
import org.affectstream.producer.simulate.Screening;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.simulate.Staging;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description = {
      "Train a model and stream headsets through a real broker, all in one process.",
      "Without a study, 8 simulated headsets are streamed. With one, its recordings are, a headset a participant. Baselines are sent first, at full speed."
    },
    footer = {"  affect demo", "  affect demo --seconds 20", "  affect demo recordings/study.csv"})
final class DemoCommand extends Subcommand {
  private static final int HEADSETS = 8;
  private static final int PEOPLE_TRAINED_ON = 6;
  private static final long SEED = 1;
  private static final Staging AUDIENCE = Staging.SUBTLE.together();
  private static final double SIMULATED_SECONDS = 60;
  private static final double WHOLE_STUDY_SPEED = 20;

  @Parameters(paramLabel = "STUDY", arity = "0..1", description = "A study table.")
  private @Nullable Path table;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description =
          "Stream for this long, in real time (default: 60; a study plays whole, at 20 times real time).")
  private @Nullable Double seconds;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The archive is left in DIR/archive (default: a new folder under affect-data).")
  private @Nullable Path data;

  @Option(names = "--json", description = "Print the emotion events, one JSON object a line.")
  private boolean json;

  @Mixin private WebFlags web;
  @Mixin private ReadFlags reading;

  @Override
  public Integer call() {
    if (seconds != null && !(seconds > 0)) {
      throw new InputException("--seconds must be above 0, got " + seconds);
    }
    web.check();
    Study study =
        table == null
            ? SimulatedPeople.study(PEOPLE_TRAINED_ON, SEED, Staging.SUBTLE)
            : StudyTable.read(table, reading.options(), StudyTable.LABEL, terminal());
    terminal()
        .say(
            "Training on "
                + study.name()
                + ": "
                + study.participants().size()
                + " people, "
                + study.trials().size()
                + " trials of "
                + String.join(", ", study.classes())
                + ".");
    Path folder = data != null ? data : newFolder();
    try (StopRequest stop = StopRequest.onCtrlC();
        ScratchCluster cluster = ScratchCluster.startInBackground()) {
      Model model = Training.train(study, TrainingSettings.defaults(), terminal());
      terminal().say("Model " + model.id() + ": " + ModelSummary.score(model.heldOut()) + ".");
      model.caveat().ifPresent(terminal()::warn);
      if (model.simulated()) {
        terminal()
            .say(
                "The signal is simulated, with an effect planted in it: this score says nothing about real emotions.");
      }
      if (!stop.requested()) {
        new Demo(cluster, folder, web, terminal(), json, stop).run(model, show(study));
      }
    }
    return 0;
  }

  private Demo.Show show(Study study) {
    if (table == null) {
      double length = Objects.requireNonNullElse(seconds, SIMULATED_SECONDS);
      return new Demo.Show(
          SimulatedPeople.headsets(HEADSETS, SEED, AUDIENCE),
          outlet -> new Screening(outlet, Demo.ROOM, AUDIENCE),
          length,
          1,
          "Streaming " + HEADSETS + " simulated headsets, of people whom the model has not seen.");
    }
    List<PlayedParticipant> headsets = PlayedParticipant.allOf(study, terminal());
    return new Demo.Show(
        headsets.stream().map(AsNow::new).toList(),
        outlet -> new Seating(outlet, id -> Demo.ROOM, terminal()),
        Objects.requireNonNullElse(seconds, Player.TO_THE_END),
        seconds == null ? WHOLE_STUDY_SPEED : 1,
        "Streaming the model's own training data as "
            + headsets.size()
            + " headsets"
            + (seconds == null ? ", at " + (int) WHOLE_STUDY_SPEED + " times real time" : "")
            + ". What follows flatters it: believe the held-out score.");
  }

  private static Path newFolder() {
    String name =
        "demo-"
            + LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss", Locale.ROOT));
    Path parent = Path.of("affect-data");
    boolean writable = Files.isWritable(Files.exists(parent) ? parent : Path.of("."));
    return writable
        ? parent.resolve(name)
        : Path.of(System.getProperty("java.io.tmpdir"), "affect-" + name);
  }
}
