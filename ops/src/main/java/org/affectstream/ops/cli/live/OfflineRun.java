package org.affectstream.ops.cli.live;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.model.Model;
import org.affectstream.core.model.RunningMean;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.session.ModelRun;
import org.affectstream.core.session.OfflineSession;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.session.SessionResults;
import org.affectstream.core.session.WindowFeatures;
import org.affectstream.core.session.WindowStamp;
import org.affectstream.core.signal.BandEnergies;
import org.affectstream.core.signal.Quality;
import org.affectstream.ops.cli.common.EventText;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.runtime.events.WindowEvents;
import org.affectstream.runtime.events.WindowResult;
import org.affectstream.schemas.avro.ValenceEvent;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What {@code features} and {@code predict} share: files as one session, and events as lines. */
final class OfflineRun {
  private static final String SESSION = "offline";

  @Option(
      names = "--json",
      description = "One JSON object a line, as 'affect tail --json' prints them.")
  private boolean json;

  @Option(
      names = "--headset",
      paramLabel = "ID",
      description = "For the events (default: the first file's name).")
  private @Nullable String headset;

  private long printed;

  /** Thrown to stop reading once nobody takes the output, as after {@code | head}. */
  private static final class OutputClosed extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /**
   * Prints the band energies, or the model's results if there is a model.
   *
   * @param participant null for the headset's id
   */
  void print(
      List<Path> files,
      ReadOptions reading,
      @Nullable String participant,
      @Nullable Model model,
      Terminal terminal) {
    RecordingSource source =
        Recordings.joined(files.stream().map(file -> Recordings.source(file, reading)).toList());
    try (Recording recording = source.open(terminal)) {
      RecordingInfo info = recording.info();
      if (model != null) {
        checkFits(model, info, source.name());
      }
      String id = headset != null ? headset : nameOf(files.get(0));
      SessionInfo session =
          new SessionInfo(
              id,
              SESSION,
              Objects.requireNonNullElse(participant, id),
              info.simulated(),
              info.layout());
      OfflineSession.run(
          recording,
          session,
          model == null ? List.of() : List.of(model),
          results(model == null, terminal));
    } catch (OutputClosed e) {
      return;
    }
    if (printed == 0) {
      double seconds = (model == null ? BandEnergies.WINDOWING : model.windowing()).seconds();
      terminal.warn(
          source.name()
              + ": has no unbroken stretch as long as one window ("
              + seconds
              + " s), so there is no result");
    }
  }

  private static void checkFits(Model model, RecordingInfo info, String name) {
    model.checkRunnable();
    if (model.simulated() && !info.simulated()) {
      throw new InputException(
          name
              + ": is not marked as simulated, and model "
              + model.id()
              + " was trained on simulated signal, so it says nothing about a real person");
    }
    ModelRun.mismatch(model, info.layout())
        .ifPresent(
            refusal -> {
              throw new InputException(name + ": " + refusal.detail());
            });
  }

  private static String nameOf(Path file) {
    String name =
        String.valueOf(file.getFileName())
            .replaceFirst("(?<=\\S)\\.[^.]*$", "")
            .replaceAll("\\p{Cc}", "_");
    return name.substring(0, Math.min(name.length(), Limits.ID_LENGTH));
  }

  private SessionResults results(boolean wantsBands, Terminal terminal) {
    return new SessionResults() {
      private @Nullable RunningMean mean;

      @Override
      public boolean wantsBands() {
        return wantsBands;
      }

      @Override
      public void bands(WindowStamp stamp, BandEnergies energies) {
        if (energies.quality().contains(Quality.WRONG_MAINS)) {
          int set = (int) stamp.session().layout().mains();
          int found = set == 50 ? 60 : 50;
          terminal.warn(
              "the signal hums at "
                  + found
                  + " Hz, but the mains frequency is set to "
                  + set
                  + "; give --mains "
                  + found);
        }
        printEvent(WindowEvents.bands(stamp, energies), terminal);
      }

      @Override
      public void features(WindowStamp stamp, Model model, WindowFeatures features) {
        WindowResult result =
            WindowResult.of(WindowEvents.features(stamp, model, features), model, mean);
        mean = result.mean();
        ValenceEvent valence = result.valence();
        printEvent(model.regresses() && valence != null ? valence : result.emotion(), terminal);
      }
    };
  }

  private void printEvent(SpecificRecord event, Terminal terminal) {
    terminal
        .out()
        .println(json ? EventJson.line(event) : Terminal.printable(EventText.line(event)));
    // Checking flushes, so it is done only now and then.
    if (++printed % 256 == 0 && terminal.out().checkError()) {
      throw new OutputClosed();
    }
  }
}
