package org.affectstream.producer.device;

import java.io.IOException;
import org.affectstream.core.base.Limits;
import org.affectstream.producer.link.Link;
import org.affectstream.producer.link.Port;
import org.affectstream.producer.link.SerialLink;
import org.affectstream.producer.send.Markers;

/** A live device, where it is plugged in, and who wears it at first. */
public record Headset(String id, String participant, Port port, Device device) {
  public Headset {
    Markers.checkHeadset(id);
    Limits.checkId("participant id", participant);
    if (port instanceof SerialLink.Address) {
      device.baud();
    }
  }

  Link connect() throws IOException {
    return port.open(port instanceof SerialLink.Address ? device.baud() : 0);
  }
}
