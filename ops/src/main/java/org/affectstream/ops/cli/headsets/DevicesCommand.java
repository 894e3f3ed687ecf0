package org.affectstream.ops.cli.headsets;

import java.util.List;
import java.util.Locale;
import org.affectstream.core.base.Json;
import org.affectstream.ops.cli.common.Subcommand;
import org.affectstream.ops.cli.common.Terminal;
import org.affectstream.producer.link.SerialLink;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "devices",
    description = {"List this computer's serial ports.", "It opens none of them."},
    footer = {"  affect devices", "  affect devices --json"})
final class DevicesCommand extends Subcommand {
  @Option(names = "--json", description = "One JSON object a port.")
  private boolean json;

  @Override
  public Integer call() {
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
    return 0;
  }
}
