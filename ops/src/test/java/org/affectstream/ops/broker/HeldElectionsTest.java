package org.affectstream.ops.broker;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.apache.kafka.coordinator.group.GroupCoordinator;
import org.junit.jupiter.api.Test;

class HeldElectionsTest {
  private final List<String> heard = new ArrayList<>();
  private final HeldElections elections =
      new HeldElections(
          (GroupCoordinator)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {GroupCoordinator.class},
                  (proxy, method, arguments) -> heard.add(method.getName() + List.of(arguments))));

  @Test
  void anElectionThatIsUndoneDuringTheStartLoadsNothing() {
    GroupCoordinator broker = elections.coordinator();
    broker.onElection(0, 6);
    broker.onElection(1, 3);
    broker.onResignation(0, OptionalInt.of(7));
    assertThat(heard).containsExactly("onResignation[0, OptionalInt[7]]");

    elections.release();
    broker.onElection(0, 8);
    assertThat(heard.subList(1, heard.size()))
        .containsExactly("onElection[1, 3]", "onElection[0, 8]");
  }
}
