package org.affectstream.ops.cli.headsets;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Json;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.producer.link.SerialLink;
import org.affectstream.producer.lsl.Listing;
import org.affectstream.producer.lsl.LslNetwork;
import org.affectstream.producer.lsl.Resolver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "devices",
    description = {
      "List this computer's serial ports, or the streams on LSL.",
      "It opens none of them."
    },
    footer = {"  affect devices", "  affect devices --lsl --json"})
final class DevicesCommand extends Subcommand {
  @Option(names = "--json", description = "One JSON object a line.")
  private boolean json;

  @Option(names = "--lsl", description = "List the Lab Streaming Layer streams on the network.")
  private boolean lsl;

  @Override
  public Integer call() throws InterruptedException {
    if (lsl) {
      listStreams();
    } else {
      listPorts();
    }
    return 0;
  }

  private void listStreams() throws InterruptedException {
    List<Listing> streams = Resolver.look();
    for (Listing stream : streams) {
      String line =
          String.format(
              Locale.ROOT,
              "%-28s %-10s %4d channels  %-10s %-8s  on %s  %s",
              LslNetwork.PREFIX + stream.name(),
              stream.type(),
              stream.channels(),
              stream.rate() > 0 ? NumberText.plain(stream.rate(), 3) + " Hz" : "irregular",
              stream.format(),
              stream.host(),
              stream.sourceId().isEmpty() ? "no source id" : "source id " + stream.sourceId());
      terminal().out().println(json ? Json.line(stream) : Terminal.printable(line));
    }
    if (streams.isEmpty()) {
      terminal()
          .say(
              "No LSL streams found. A sender must be on this network, and no firewall may stop UDP port 16571.");
    }
  }

  private void listPorts() {
    List<SerialLink.Listed> ports = SerialLink.list();
    for (SerialLink.Listed port : ports) {
      String line =
          String.format(
              Locale.ROOT,
              "%-28s %-9s %-16s %s",
              port.port(),
              port.usbId(),
              port.serialNumber(),
              port.description());
      terminal().out().println(json ? Json.line(port) : Terminal.printable(line));
    }
    if (ports.isEmpty()) {
      terminal()
          .say(
              "No serial ports found. A pseudo-terminal is not listed, but works: affect produce serial:PATH");
    }
  }
}
