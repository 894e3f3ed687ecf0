package org.affectstream.producer.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.core.testing.Wire;
import org.affectstream.producer.link.Port;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starting and stopping boards, over real sockets. */
@Timeout(120)
class DeviceSourceTest {
  private static Device device(String protocol, Double rate, Integer... gains) {
    return new Device(
        new DeviceOptions(
            protocol, rate, List.of(), List.of(gains), null, null, false, null, null, null, true));
  }

  private static DeviceSource source(int port, Device device) {
    return new DeviceSource(Port.parse("tcp:127.0.0.1:" + port), device, Feedback.NONE);
  }

  @ParameterizedTest
  @CsvSource({"HACKEEG_BASE64, true", "HACKEEG_JSON, false", "HACKEEG_PACKED, true"})
  void aHackEegIsConfiguredWhateverStateItWasLeftIn(Wire mode, boolean streaming) throws Exception {
    try (HackEegBoard board = new HackEegBoard(mode, streaming)) {
      for (int gain : List.of(4, 12)) {
        Device device = device("hackeeg", null, gain);
        DeviceSource source = source(board.port(), device);
        List<SampleBlock> blocks = new ArrayList<>();
        source.connect();
        while (blocks.size() < 10) {
          source.read((layout, block) -> blocks.add(block));
        }
        source.disconnect((layout, block) -> blocks.add(block));

        for (SampleBlock block : blocks) {
          assertThat(device.layout().channels().get(0).microvolts(block.stored(0, 0)))
              .isCloseTo(HackEegBoard.MICROVOLTS, within(0.1));
          assertThat(IntStream.range(0, 8).filter(block::isLeadOff)).containsExactly(2);
        }
        assertThat(source.damaged()).isZero();
        while (board.isStreaming()) {
          Thread.sleep(10);
        }
      }
    }
  }

  @Test
  void aHackEegsNativeUsbPortCarriesAnyRate() {
    assertThat(device("hackeeg", 16_000.0).baud()).isEqualTo(2_000_000);
  }

  @Test
  void aCytonThatIsOffIsSaidToBeOff() throws Exception {
    try (ServerSocket dongle = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      DeviceSource source = source(dongle.getLocalPort(), device("cyton", null));
      source.connect();
      Socket socket = dongle.accept();
      FutureTask<Void> answers =
          new FutureTask<>(
              () -> {
                while (socket.getInputStream().read() >= 0) {
                  socket
                      .getOutputStream()
                      .write(
                          Wire.ascii(
                              "Failure: Communications timeout - Device failed to poll Host$$$"));
                }
                return null;
              });
      new Thread(answers).start();

      try (socket) {
        assertThatThrownBy(() -> source.read((layout, block) -> {}))
            .isInstanceOf(IOException.class)
            .hasMessageContaining("switch the board on");
        source.disconnect((layout, block) -> {});
      }
    }
  }
}
