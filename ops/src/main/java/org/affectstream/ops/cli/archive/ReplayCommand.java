package org.affectstream.ops.cli.archive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.affectstream.analysis.replay.Comparison;
import org.affectstream.analysis.replay.KnownModels;
import org.affectstream.analysis.replay.Replay;
import org.affectstream.analysis.replay.ReplayPlan;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Json;
import org.affectstream.ops.broker.LocalCluster;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.EventText;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.pipeline.Folders;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.EmotionEvent;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "replay",
    description = {
      "Send archived sessions through the pipeline again, and print or verify the results.",
      "It uses topics of its own, so live consumers and the archive see no copies. Each window goes to the model that it went to then."
    },
    footer = {
      "  affect replay --session 3f2a --verify",
      "  affect replay --participant p07 --model 9c41 --json > p07.jsonl",
      "  affect replay --from 2031-05-04T09:00 --to 2031-05-04T09:10 --speed 1 --into again",
      "  affect replay --archive old/archive --session 3f2a --verify --own-broker"
    })
final class ReplayCommand extends Subcommand {
  @Mixin private ArchiveFlag where;
  @Mixin private SessionFlags which;

  @Option(
      names = "--model",
      paramLabel = "ID",
      description = "Use this model throughout: its id, the start of that, or its file.")
  private @Nullable String model;

  @Option(names = "--speed", paramLabel = "N|max", description = "Times real time (default: max).")
  private String speed = "max";

  @Option(
      names = "--verify",
      description = "Compare all results with the archived ones, and exit with 1 on a difference.")
  private boolean verify;

  @Option(
      names = "--exact",
      description =
          "With --verify, compare numbers bit for bit (default: within 1e-9; 1e-5 for an imported model).")
  private boolean exact;

  @Option(
      names = "--json",
      description =
          "Print one JSON object for each emotion event, or with --verify, one for the outcome.")
  private boolean json;

  @Option(
      names = "--into",
      paramLabel = "PREFIX",
      description = "Name the replay's topics so, and keep them (default: they are deleted).")
  private @Nullable String into;

  @Option(names = "--own-broker", description = "Start a temporary broker, and use no cluster.")
  private boolean ownBroker;

  @Mixin private ClientFlags client;

  /**
   * What {@code --verify --json} prints.
   *
   * @param identical the events that agree
   * @param inexact those among them whose numbers agree only within the tolerance
   */
  record Verdict(
      int sessions,
      double seconds,
      long identical,
      long inexact,
      long differences,
      long pending,
      List<String> examples) {}

  @Override
  public Integer call() throws IOException {
    if (!which.given()) {
      throw new InputException(
          "say what to replay: --session ID, --participant ID, or --from TIME --to TIME");
    }
    if (ownBroker && into != null) {
      throw new InputException("--own-broker keeps nothing, so it cannot go with --into");
    }
    if (exact && !verify) {
      throw new InputException("--exact goes with --verify");
    }
    double pace = pace();
    Archive archive = where.open(terminal());
    List<ArchivedSession> sessions = which.some(archive);
    try (StopRequest stop = StopRequest.onCtrlC()) {
      if (!ownBroker) {
        return replay(archive, sessions, pace, client.settings(), stop);
      }
      Path data = Files.createTempDirectory("affect-broker");
      try (LocalCluster cluster = LocalCluster.start(data, 0, 0)) {
        return replay(archive, sessions, pace, cluster.settings(), stop);
      } finally {
        Folders.delete(data);
      }
    }
  }

  private int replay(
      Archive archive,
      List<ArchivedSession> sessions,
      double pace,
      ClientSettings live,
      StopRequest stop) {
    Cluster.connect(live).close(Duration.ZERO);
    KnownModels models = new KnownModels(archive, live);
    ReplayPlan plan =
        new ReplayPlan(
            sessions,
            which.from(),
            which.to(),
            model == null ? null : models.named(model),
            pace,
            verify,
            exact ? 0 : Comparison.TOLERANCE,
            into);
    Replay.Outcome outcome =
        new Replay(archive, plan, terminal(), this::print, stop::requested)
            .run(live, models::withId);
    terminal()
        .say(
            String.format(
                Locale.ROOT,
                "Replayed %.0f s of signal (sessions: %d) in %.1f s; emotion events: %d.",
                outcome.seconds(),
                sessions.size(),
                outcome.wallSeconds(),
                outcome.results()));
    if (into != null) {
      terminal()
          .say(
              "The topics are kept: 'affect tail emotion --prefix "
                  + into
                  + " --from-start' reads one.");
    } else if (outcome.results() == 0 && model == null && !verify) {
      terminal().say("No model was active then; --model applies one.");
    }
    return verify ? report(sessions.size(), outcome) : 0;
  }

  private void print(EmotionEvent event) {
    if (!verify) {
      terminal()
          .out()
          .println(json ? EventJson.line(event) : Terminal.printable(EventText.line(event)));
      if (terminal().out().checkError()) {
        throw new IllegalStateException("the replay was stopped, as nothing reads its output");
      }
    }
  }

  private int report(int sessions, Replay.Outcome outcome) {
    Comparison found = outcome.comparison();
    found.examples().forEach(terminal()::say);
    terminal()
        .out()
        .println(
            json
                ? Json.line(
                    new Verdict(
                        sessions,
                        outcome.seconds(),
                        found.identical() + found.withinTolerance(),
                        found.withinTolerance(),
                        found.differences(),
                        found.pending(),
                        found.examples()))
                : inWords(found));
    boolean compared = found.identical() + found.withinTolerance() > 0;
    return compared && found.differences() == 0 && found.pending() == 0 ? 0 : 1;
  }

  private static String inWords(Comparison found) {
    List<String> sentences = new ArrayList<>();
    if (found.differences() > 0) {
      sentences.add(
          "The replay differs from the archive in "
              + found.differences()
              + " events; "
              + found.identical()
              + " are identical.");
    } else if (found.withinTolerance() > 0) {
      sentences.add(
          "All "
              + (found.identical() + found.withinTolerance())
              + " events agree with the archived ones within 1e-9"
              + (found.widestGap() > Comparison.TOLERANCE
                  ? ", or 1e-5 for an imported model."
                  : "."));
    } else if (found.identical() > 0) {
      sentences.add("All " + found.identical() + " events are identical to the archived ones.");
    } else {
      sentences.add("The archive has no results to compare with.");
    }
    if (found.withinTolerance() > 0) {
      sentences.add(
          String.format(
              Locale.ROOT,
              "In %d the numbers are up to %.0e apart, as when another release or platform made the archive.",
              found.withinTolerance(),
              found.widestGap()));
    }
    if (found.pending() > 0) {
      sentences.add(
          "At least "
              + found.pending()
              + " results are not in the archive yet. Verify again once 'affect status' shows that the stages have caught up; if they have, these results are missing.");
    }
    return String.join(" ", sentences);
  }

  private double pace() {
    if (speed.equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    double times = speed.matches("\\d*\\.?\\d+") ? Double.parseDouble(speed) : 0;
    if (times < 0.001) {
      throw new InputException("--speed must be max, or a number from 0.001, got '" + speed + "'");
    }
    return times;
  }
}
