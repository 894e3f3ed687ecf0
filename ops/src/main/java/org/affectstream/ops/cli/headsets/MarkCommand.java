package org.affectstream.ops.cli.headsets;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.Limits;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.producer.mark.MarkerPlacer;
import org.affectstream.producer.mark.MarkerPost;
import org.affectstream.producer.mark.Placement;
import org.affectstream.producer.send.Markers;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.runtime.events.EventJson;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "mark",
    description = {
      "Mark a trial, a rating or a note, or ask for a new session.",
      "A marker is for all headsets and for this moment, unless flags say otherwise. Ratings and a note may go with any other marker."
    },
    footer = {
      "  affect mark --label happy --duration 6 --valence 1",
      "  affect mark --start sad --trial clip-4 --headset h1",
      "  affect mark --end --rating valence=3 --rating arousal=7 --headset h1",
      "  affect mark --room studio --start 'the chase'",
      "  affect mark --note 'door slammed' --ago 5",
      "  affect mark --new-session --participant p08 --headset h1"
    })
final class MarkCommand extends Subcommand {
  private static final Duration FOR_AN_ANSWER = Duration.ofSeconds(5);

  @Mixin private MarkerFlags what;

  @Option(
      names = "--headset",
      paramLabel = "ID",
      description = "Whose marker it is; may be repeated (default: all).")
  private List<String> headsets = new ArrayList<>();

  @Option(names = "--room", paramLabel = "NAME", description = "It is for everyone in this room.")
  private @Nullable String room;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "When: 2026-03-01T14:05:09.250Z, or seconds since 1970.")
  private @Nullable String at;

  @Option(names = "--ago", paramLabel = "SECONDS", description = "When: this long before now.")
  private @Nullable Double ago;

  @Option(names = "--session", paramLabel = "ID", description = "The session that it belongs to.")
  private @Nullable String session;

  @Option(
      names = "--sample",
      paramLabel = "N",
      description = "When: at this sample of that session.")
  private @Nullable Long sample;

  @Option(names = "--json", description = "Print the markers sent, as JSON.")
  private boolean json;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    Instant now = Instant.now();
    List<Marker> markers = markers(now);
    ClientSettings settings = client.settings();
    Cluster.prepare(settings);
    List<Placement> placements = new MarkerPlacer(settings).place(markers, at != null);
    Instant sent = Instant.now();
    MarkerPost.send(settings, placements.stream().flatMap(one -> one.markers().stream()).toList());
    placements.forEach(one -> one.markers().forEach(marker -> show(marker, one)));
    placements.stream()
        .flatMap(one -> one.warnings().stream())
        .distinct()
        .forEach(terminal()::warn);
    List<Marker> requests =
        markers.stream().filter(marker -> marker.getKind() == MarkerKind.NEW_SESSION).toList();
    if (!requests.isEmpty()) {
      showSessions(MarkerPost.awaitSessions(settings, requests, sent, FOR_AN_ANSWER));
    }
    return 0;
  }

  private List<Marker> markers(Instant now) {
    if (Stream.of(at, ago, sample).filter(Objects::nonNull).count()
        > (what.isNewSession() ? 0 : 1)) {
      throw new InputException(
          what.isNewSession()
              ? "a new session starts now; leave out --at, --ago and --sample"
              : "give only one of --at, --ago and --sample");
    }
    if (sample != null && (session == null || sample < 0)) {
      throw new InputException("--sample must be 0 or more, and needs --session");
    }
    if (room != null && (what.isNewSession() || session != null || !headsets.isEmpty())) {
      throw new InputException("--room does not go with --headset, --session or --new-session");
    }
    List<Marker> markers = new ArrayList<>();
    for (String headset :
        headsets.isEmpty()
            ? List.of(Markers.ALL_HEADSETS)
            : headsets.stream().distinct().toList()) {
      Marker.Builder place =
          Marker.newBuilder()
              .setHeadset(Limits.checkId("headset id", headset))
              .setRoom(room == null ? null : Limits.checkId("room's name", room).strip())
              .setTime(time(now))
              .setSession(session == null ? null : Limits.checkId("session id", session))
              .setSample(sample);
      markers.addAll(what.markersAt(place));
    }
    return markers;
  }

  private Instant time(Instant now) {
    if (ago != null && !(ago >= 0 && ago < now.getEpochSecond())) {
      throw new InputException("--ago must be 0 or more seconds, got " + ago);
    }
    return at != null
        ? MarkerTime.parse(at)
        : ago == null ? now : now.minusNanos(Math.round(ago * 1e9));
  }

  private void show(Marker marker, Placement placement) {
    if (json) {
      terminal().out().println(EventJson.line(marker));
    } else {
      String whose =
          !marker.getHeadset().equals(Markers.ALL_HEADSETS)
              ? marker.getHeadset()
              : room == null ? "all headsets" : "the room " + room;
      terminal()
          .say(
              (placement.reach() == Placement.Reach.SESSION ? "Marked " : "Sent ")
                  + marker.getKind()
                  + " for "
                  + whose
                  + " at "
                  + (sample == null ? marker.getTime() : "sample " + sample)
                  + reached(marker, placement));
    }
  }

  private static String reached(Marker marker, Placement placement) {
    List<SessionInfo> sessions =
        placement.sessions().stream()
            .filter(one -> Markers.concerns(marker.getHeadset(), one.headset()))
            .toList();
    return switch (sessions.size()) {
      case 0 -> "";
      case 1 -> ", in the session of " + sessions.get(0).participant();
      default -> ", in " + sessions.size() + " sessions";
    };
  }

  private void showSessions(List<SessionInfo> sessions) {
    sessions.forEach(
        begun ->
            terminal()
                .say(
                    begun.headset()
                        + " began session "
                        + begun.session()
                        + " of "
                        + begun.participant()));
    if (sessions.isEmpty()) {
      terminal()
          .warn(
              "no new session began within "
                  + FOR_AN_ANSWER.toSeconds()
                  + " s; only a running 'affect produce' hears the request");
    }
  }
}
