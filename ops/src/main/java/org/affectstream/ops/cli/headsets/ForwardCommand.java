package org.affectstream.ops.cli.headsets;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.ops.cli.common.ClientFlags;
import org.affectstream.ops.cli.common.StopRequest;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.forward.Destination;
import org.affectstream.ops.forward.Forwarder;
import org.affectstream.ops.forward.Readings;
import org.affectstream.runtime.cluster.Cluster;
import org.affectstream.schemas.ClientSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "forward",
    description = {
      "Send results on to other programs, over LSL or OSC.",
      "Valence, probabilities, band power and rooms go out from now on, dated with the signal's time. Ctrl-C stops it."
    },
    footer = {
      "  affect forward lsl",
      "  affect forward osc:127.0.0.1:9000 --topics valence --headset h1"
    })
final class ForwardCommand extends Subcommand {
  @Parameters(paramLabel = "DESTINATION", arity = "1..*", description = "lsl, or osc:HOST:PORT.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--topics",
      paramLabel = "TOPIC",
      split = ",",
      description = "Only these of valence, emotion, bands and room.")
  private List<String> topics = new ArrayList<>();

  @Option(
      names = {"--headset", "--room"},
      paramLabel = "ID",
      description = "Only this headset, or this room's sum; may be repeated.")
  private List<String> headsets = new ArrayList<>();

  @Option(names = "--seconds", paramLabel = "N", description = "Stop after this long.")
  private double seconds = Double.POSITIVE_INFINITY;

  @Mixin private ClientFlags client;

  @Override
  public Integer call() {
    if (!(seconds > 0)) {
      throw new InputException("--seconds must be above 0, got " + seconds);
    }
    List<Readings.Kind<?>> kinds =
        topics.isEmpty()
            ? Readings.KINDS
            : topics.stream().<Readings.Kind<?>>map(ForwardCommand::kind).distinct().toList();
    ClientSettings settings = client.settings();
    List<Destination> destinations = new ArrayList<>();
    try (StopRequest stop = StopRequest.onCtrlC()) {
      for (String name : names.stream().distinct().toList()) {
        destinations.add(Destination.open(name, settings.prefix(), terminal()::say, terminal()));
      }
      Cluster.prepare(settings);
      forward(settings, kinds, destinations, stop);
    } finally {
      destinations.forEach(Destination::close);
    }
    return 0;
  }

  private void forward(
      ClientSettings settings,
      List<Readings.Kind<?>> kinds,
      List<Destination> destinations,
      StopRequest stop) {
    long count = 0;
    try (Forwarder forwarder =
        new Forwarder(settings, kinds, new HashSet<>(headsets), terminal())) {
      terminal()
          .say(
              "Forwarding "
                  + topicsOf(kinds)
                  + " to "
                  + String.join(" and ", names)
                  + ". Ctrl-C stops.");
      long started = System.nanoTime();
      while (!stop.requested() && (System.nanoTime() - started) / 1e9 < seconds) {
        count += forwarder.forwardTo(destinations);
      }
    }
    terminal().say("Forwarded " + count + " results.");
  }

  private static Readings.Kind<?> kind(String name) {
    return Readings.KINDS.stream()
        .filter(kind -> kind.topic().name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "'"
                        + name
                        + "' cannot be forwarded; the topics are "
                        + topicsOf(Readings.KINDS)));
  }

  private static String topicsOf(List<Readings.Kind<?>> kinds) {
    return kinds.stream().map(kind -> kind.topic().name()).collect(Collectors.joining(", "));
  }
}
