package org.affectstream.ops.broker;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.coordinator.group.GroupCoordinator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the group coordinator from loading its offsets until the broker has started.
 *
 * <p>After an unclean stop the broker is first told that it still leads, then that it does not, and
 * then that it leads again. If the first load is still under way by then, Kafka 4.4.0 takes its end
 * for the end of the second. The coordinator then finds itself out of step with its log and loads
 * again, with the same outcome, and no consumer can join its group any more.
 */
final class HeldElections {
  private final GroupCoordinator coordinator;

  /** From a partition of the offsets topic to its leader's epoch. */
  private final Map<Integer, Integer> held = new HashMap<>();

  private boolean released;

  HeldElections(GroupCoordinator coordinator) {
    this.coordinator = coordinator;
  }

  /** The coordinator as the broker is to see it. */
  GroupCoordinator coordinator() {
    return (GroupCoordinator)
        Proxy.newProxyInstance(
            GroupCoordinator.class.getClassLoader(),
            new Class<?>[] {GroupCoordinator.class},
            (proxy, method, arguments) -> call(method, arguments));
  }

  /** Passes on the elections that still stand, and all later ones. */
  synchronized void release() {
    released = true;
    held.forEach(coordinator::onElection);
    held.clear();
  }

  private @Nullable Object call(Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("onElection")) {
      elect((Integer) arguments[0], (Integer) arguments[1]);
      return null;
    }
    if (method.getName().equals("onResignation")) {
      resign((Integer) arguments[0]);
    }
    try {
      return method.invoke(coordinator, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  private synchronized void elect(int partition, int epoch) {
    held.put(partition, epoch);
    if (released) {
      release();
    }
  }

  private synchronized void resign(int partition) {
    held.remove(partition);
  }
}
