package org.affectstream.ops.lsl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.NetworkInterface;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.Program;
import org.affectstream.ops.testing.TestCluster;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.opentest4j.TestAbortedException;

/**
 * Runs a class's tests in a second JVM, inside a network namespace that has only loopback. LSL
 * broadcasts and listens on every interface, so no test loads liblsl anywhere else. The tests'
 * broker and the programs that they start are in there too.
 *
 * <p>A test takes one parameter, its temporary folder. It is skipped if {@code AFFECT_LSL_LIBRARY}
 * is not set, or if no namespace can be made.
 */
public final class LoopbackOnly implements InvocationInterceptor, AfterAllCallback {
  private static final List<String> UNSHARE =
      List.of(
          "unshare",
          "--map-root-user",
          "--net",
          "sh",
          "-c",
          "PATH=$PATH:/usr/sbin ip link set lo up && exec \"$@\"",
          "sh");

  /** Starts the line by which the inner JVM reports a test's outcome. */
  private static final String OUTCOME = "outcome ";

  private Process inner;
  private BufferedReader replies;

  @Override
  public void interceptTestMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> call,
      ExtensionContext context)
      throws Throwable {
    invocation.skip();
    if (inner == null) {
      start(call.getTargetClass());
    }
    inner
        .outputWriter(StandardCharsets.UTF_8)
        .append(call.getExecutable().getName() + " " + call.getArguments().get(0) + "\n")
        .flush();
    StringBuilder output = new StringBuilder();
    String line = replies.readLine();
    for (; line != null && !line.startsWith(OUTCOME); line = replies.readLine()) {
      output.append(line).append('\n');
    }
    assumeFalse((OUTCOME + "skipped").equals(line), output::toString);
    assertThat(line).as(output::toString).isEqualTo(OUTCOME + "passed");
    System.out.print(output);
  }

  @Override
  public void afterAll(ExtensionContext context) throws IOException, InterruptedException {
    if (inner != null) {
      inner.getOutputStream().close();
      if (!inner.waitFor(TestCluster.PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        inner.descendants().forEach(ProcessHandle::destroyForcibly);
        inner.destroyForcibly();
      }
    }
  }

  /** The inner JVM: runs the tests that its input names, one a line. */
  public static void main(String[] arguments) throws Exception {
    for (NetworkInterface network : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      assertThat(network.isLoopback()).as("the namespace has " + network).isTrue();
    }
    Constructor<?> tests = Class.forName(arguments[0]).getDeclaredConstructor();
    tests.setAccessible(true);
    BufferedReader requests =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = requests.readLine(); line != null; line = requests.readLine()) {
      String[] request = line.split(" ", 2);
      Method test = tests.getDeclaringClass().getDeclaredMethod(request[0], Path.class);
      test.setAccessible(true);
      try {
        test.invoke(tests.newInstance(), Path.of(request[1]));
        System.out.println(OUTCOME + "passed");
      } catch (InvocationTargetException e) {
        e.getCause().printStackTrace(System.out);
        System.out.println(
            OUTCOME + (e.getCause() instanceof TestAbortedException ? "skipped" : "failed"));
      }
    }
    System.exit(0);
  }

  private void start(Class<?> tests) throws IOException, InterruptedException {
    String library = System.getenv("AFFECT_LSL_LIBRARY");
    assumeTrue(library != null, "AFFECT_LSL_LIBRARY does not name a liblsl");
    assumeTrue(
        Program.isInstalled("unshare") && inNamespace("true").start().waitFor() == 0,
        "no network namespace can be made here");
    ProcessBuilder command =
        inNamespace(
            Program.JAVA,
            "-ea",
            "-Xmx2g",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            LoopbackOnly.class.getName(),
            tests.getName());
    Path config = Checkout.root().resolve("ops/src/test/resources/lsl_api.cfg");
    assertThat(config).isReadable();
    command.environment().put("LSLAPICFG", config.toString());
    Path newerLibrary = Path.of(library).resolveSibling("libstdc++.so.6");
    if (Files.exists(newerLibrary)) {
      command.environment().put("LD_PRELOAD", newerLibrary.toString()); // as the launcher does
    }
    inner = command.redirectErrorStream(true).start();
    replies = inner.inputReader(StandardCharsets.UTF_8);
  }

  private static ProcessBuilder inNamespace(String... command) {
    return new ProcessBuilder(Stream.concat(UNSHARE.stream(), Stream.of(command)).toList());
  }
}
