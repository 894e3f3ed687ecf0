package org.affectstream.producer.spool;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.affectstream.producer.play.Player;
import org.affectstream.producer.send.Outlet;
import org.affectstream.producer.simulate.SimulatedPeople;
import org.affectstream.producer.spool.SpooledOutlet.WhenFull;
import org.affectstream.schemas.ClientSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With a broker that is never there. */
class SpooledOutletTest {
  private static final int LIMIT = 100_000;

  @TempDir Path root;
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  private SpooledOutlet outlet(WhenFull whenFull) throws IOException {
    String nowhere;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      nowhere = "127.0.0.1:" + socket.getLocalPort();
    }
    return new SpooledOutlet(
        ClientSettings.of(nowhere, "http://" + nowhere, "t", Map.of()),
        false,
        root,
        LIMIT,
        whenFull,
        warnings::add);
  }

  private static void playTenSeconds(Outlet outlet) {
    try (Player player = new Player(SimulatedPeople.headsets(1, 1), outlet)) {
      player.play(10, Player.FULL_SPEED);
    }
  }

  @Test
  void aDeviceThatFindsTheSpoolFullLosesItsNewestSignalAndSaysSo() throws Exception {
    try (SpooledOutlet outlet = outlet(WhenFull.DROP)) {
      playTenSeconds(outlet);

      assertThat(outlet.backlog()).isBetween((long) LIMIT, LIMIT + 3000L);
      assertThat(outlet.dropped()).isBetween(60L, 100L);
      assertThat(outlet.drain(Duration.ZERO, Duration.ZERO)).isFalse();
    }
    assertThat(warnings).anyMatch(warning -> warning.contains("SIGNAL IS BEING LOST"));
  }

  @Test
  void aPlayedSourceWaitsForRoomUntilTheRunIsStopped() throws Exception {
    try (SpooledOutlet outlet = outlet(WhenFull.WAIT)) {
      CompletableFuture<Void> playing = CompletableFuture.runAsync(() -> playTenSeconds(outlet));

      assertThatThrownBy(() -> playing.get(500, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      assertThat(outlet.backlog()).isLessThan(LIMIT + 3000L);
      outlet.hurry();
      playing.get();
      assertThat(outlet.dropped()).isZero();
      assertThat(outlet.backlog()).isGreaterThan(LIMIT * 3 / 2);
    }
  }
}
