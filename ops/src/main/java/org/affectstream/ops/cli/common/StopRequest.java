package org.affectstream.ops.cli.common;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * While it is open, Ctrl-C (or SIGTERM) asks the command to finish, so that it can clean up and
 * choose its exit code. A second one ends the process at once. Interrupting the thread that waits
 * here also counts as a request.
 */
public final class StopRequest implements AutoCloseable {
  private static final int INTERRUPTED = 130;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final Map<String, Object> replaced = new HashMap<>();
  private final AtomicInteger signals = new AtomicInteger();

  private StopRequest() {}

  // A shutdown hook would run beside the command, and could not exit with 0. The JDK's signal API
  // can, but naming it draws a compiler warning that cannot be switched off; hence reflection.
  public static StopRequest onCtrlC() {
    StopRequest stop = new StopRequest();
    try {
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              Class.forName("sun.misc.SignalHandler"),
              MethodHandles.lookup()
                  .unreflect(Consumer.class.getMethod("accept", Object.class))
                  .bindTo((Consumer<Object>) signal -> stop.signalled()));
      for (String name : List.of("INT", "TERM", "HUP")) {
        install(name, handler).ifPresent(previous -> stop.replaced.put(name, previous));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("this Java lacks the module jdk.unsupported", e);
    }
    return stop;
  }

  public boolean requested() {
    return await(Duration.ZERO);
  }

  public void await() {
    await(Duration.ofNanos(Long.MAX_VALUE));
  }

  /** Whether a stop was asked for before the time was up. */
  public boolean await(Duration timeout) {
    try {
      return requested.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      requested.countDown();
      return true;
    }
  }

  @Override
  public void close() {
    try {
      for (Map.Entry<String, Object> previous : replaced.entrySet()) {
        install(previous.getKey(), previous.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private void signalled() {
    if (signals.incrementAndGet() > 1) {
      Runtime.getRuntime().halt(INTERRUPTED);
    }
    requested.countDown();
  }

  /** Returns the handler it replaces; nothing if the system has no such signal. */
  private static Optional<Object> install(String name, Object handler)
      throws ReflectiveOperationException {
    Class<?> signal = Class.forName("sun.misc.Signal");
    try {
      return Optional.ofNullable(
          signal
              .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
              .invoke(null, signal.getConstructor(String.class).newInstance(name), handler));
    } catch (InvocationTargetException unknownHere) {
      return Optional.empty();
    }
  }
}
