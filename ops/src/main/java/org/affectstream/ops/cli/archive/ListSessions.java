package org.affectstream.ops.cli.archive;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.analysis.SessionSummary;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.ArchiveFlag;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.store.Archive;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "list",
    description = {
      "Show a line for each archived session.",
      "Quality is the share of its windows that could give a result. Times are UTC."
    },
    footer = {
      "  affect archive list",
      "  affect archive list --archive lab/archive --participant p07 --json"
    })
final class ListSessions extends Subcommand {
  private static final List<String> HEADINGS =
      List.of(
          "session",
          "headset",
          "participant",
          "start",
          "length",
          "gaps",
          "quality",
          "trials",
          "state");

  @Mixin private ArchiveFlag where;
  @Mixin private SessionFlags which;

  @Option(names = "--json", description = "Print one JSON object a line.")
  private boolean json;

  @Override
  public Integer call() {
    Archive archive = where.open(terminal());
    List<SessionSummary> sessions = SessionSummary.of(archive, which.matching(archive), terminal());
    if (sessions.isEmpty()) {
      terminal()
          .say(archive.folder() + " has no " + (which.given() ? "such session." : "sessions yet."));
    } else if (json) {
      sessions.forEach(session -> terminal().out().println(Json.line(session)));
    } else {
      printTable(
          Stream.concat(Stream.of(HEADINGS), sessions.stream().map(ListSessions::cells)).toList());
    }
    return 0;
  }

  private void printTable(List<List<String>> rows) {
    String format =
        IntStream.range(0, HEADINGS.size())
            .mapToObj(
                c ->
                    "%-"
                        + rows.stream().mapToInt(row -> row.get(c).length()).max().orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    rows.forEach(
        row ->
            terminal()
                .out()
                .println(String.format(Locale.ROOT, format, row.toArray()).stripTrailing()));
  }

  private static List<String> cells(SessionSummary session) {
    long seconds = Math.round(session.seconds());
    return List.of(
        session.session(),
        session.headset(),
        session.participant(),
        Instant.parse(session.start()).truncatedTo(ChronoUnit.SECONDS).toString(),
        String.format(Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60),
        String.valueOf(session.gaps()),
        session.usable() == null ? "-" : (int) Math.floor(100 * session.usable()) + "%",
        String.valueOf(session.trials()),
        (session.ended() ? "ended" : "open")
            + (session.simulated() ? ", simulated" : "")
            + (session.room() == null ? "" : ", in " + session.room()));
  }
}
