package org.affectstream.ops.cli.archive;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.affectstream.analysis.BidsSessions;
import org.affectstream.analysis.table.EventExport;
import org.affectstream.analysis.table.TidyTable;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.export.BidsExport;
import org.affectstream.core.recording.export.RecordingExport;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.schemas.Topic;
import org.affectstream.store.Archive;
import org.affectstream.store.session.ArchivedSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = {
      "Write a session as BDF+, EDF+ or CSV, events as a table, or sessions as BIDS.",
      "Markers and trials go with the signal. What a format cannot hold is reported."
    },
    footer = {
      "  affect export --session 3f2a --out p07.bdf",
      "  affect export --session 3f2a --events emotion --out p07-emotion.csv",
      "  affect export --from 2031-05-04 --events valence --out everyone.parquet",
      "  affect export --archive lab/archive --bids dataset --task films --reference Cz"
    })
final class ExportCommand extends Subcommand {
  @Mixin private ArchiveFlag where;
  @Mixin private SessionFlags which;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description =
          "One session's signal, as .bdf, .edf or .csv; or a table of --events, as .csv or .parquet.")
  private @Nullable Path out;

  @Option(
      names = "--events",
      paramLabel = "TOPIC",
      arity = "0..1",
      fallbackValue = "emotion",
      description =
          "Write these of all the sessions, not the signal: emotion (the default), valence, bands, features or markers.")
  private @Nullable String events;

  @Option(
      names = "--bids",
      paramLabel = "DIR",
      description = "Add the sessions (default: all) to this BIDS-EEG folder.")
  private @Nullable Path bids;

  @Option(
      names = "--task",
      paramLabel = "NAME",
      description = "With --bids: what the people did (default: affect).")
  private @Nullable String task;

  @Option(
      names = "--reference",
      paramLabel = "TEXT",
      description = "With --bids: the reference electrode, such as Cz or 'left mastoid'.")
  private @Nullable String reference;

  @Override
  public Integer call() {
    if (out == null && bids == null) {
      throw new InputException("say where to write: --out FILE or --bids DIR");
    }
    if (bids == null && (task != null || reference != null)) {
      throw new InputException(
          "--task and --reference describe a BIDS folder, so they need --bids DIR");
    }
    BidsExport dataset =
        bids == null
            ? null
            : new BidsExport(
                bids,
                Objects.requireNonNullElse(task, BidsExport.DEFAULT_TASK),
                Objects.requireNonNullElse(reference, ""));
    Topic<?> topic = events == null ? null : eventTopic(events);
    Archive archive = where.open(terminal());
    List<ArchivedSession> sessions = which.some(archive);
    if (out != null && topic != null) {
      terminal()
          .say(
              "Wrote " + out + " (rows: " + EventExport.write(archive, sessions, topic, out) + ")");
    } else if (out != null) {
      if (sessions.size() > 1) {
        throw new InputException(
            "a file holds one session, but "
                + sessions.size()
                + " match; choose one with --session or --headset, or use --bids");
      }
      writeSignal(archive, sessions.get(0), out);
    }
    if (dataset != null) {
      for (ArchivedSession session : sessions) {
        warnOfFaults(archive, session);
        terminal().say("Wrote " + dataset.add(BidsSessions.of(archive, session), terminal()));
      }
    }
    return 0;
  }

  private void writeSignal(Archive archive, ArchivedSession session, Path file) {
    WholeFile.checkWritable(file);
    warnOfFaults(archive, session);
    RecordingExport.write(archive.recording(session), file, terminal());
    terminal().say("Wrote " + file);
  }

  private void warnOfFaults(Archive archive, ArchivedSession session) {
    archive.timeline(session).problems().forEach(terminal()::warn);
    if (session.extent().firstSample() > 0) {
      terminal()
          .warn(
              session
                  + " is archived from its sample "
                  + session.extent().firstSample()
                  + ", which is the export's first");
    }
  }

  private Topic<?> eventTopic(String name) {
    if (out == null) {
      throw new InputException(
          "--events writes a table, so it needs --out FILE.csv or FILE.parquet");
    }
    TidyTable.check(out);
    return Topic.named(name.substring(name.lastIndexOf('.') + 1))
        .filter(EventExport.TOPICS::contains)
        .orElseThrow(
            () ->
                new InputException(
                    "--events must be one of " + EventExport.TOPICS + ", got '" + name + "'"));
  }
}
