package org.affectstream.ops.broker;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.JMException;
import javax.management.ObjectName;
import org.affectstream.core.base.Json;
import org.slf4j.LoggerFactory;

/** Keeps the embedded broker's background work from delaying results. Only speed depends on it. */
final class SpareCpu {
  /** Code that runs for each request, as opposed to each record. */
  private static final List<String> REQUEST_CODE =
      List.of(
          "kafka/*.*",
          "scala/*.*",
          "com/yammer/*.*",
          "org/apache/kafka/clients/NetworkClient*.*",
          "org/apache/kafka/common/message/*.*",
          "org/apache/kafka/common/network/*.*",
          "org/apache/kafka/common/protocol/*.*",
          "org/apache/kafka/common/requests/*.*",
          "org/apache/kafka/coordinator/*.*",
          "org/apache/kafka/network/*.*",
          "org/apache/kafka/server/*.*",
          "org/apache/kafka/timeline/*.*");

  private record Directive(List<String> match, Map<String, Boolean> c2) {}

  private static final AtomicBoolean DIRECTED = new AtomicBoolean();

  private SpareCpu() {}

  static void restrainTheCompiler() {
    if (!DIRECTED.getAndSet(true)) {
      leaveRequestsToTheQuickCompiler();
      optimiseWithLowPriority();
    }
  }

  /** That code is so large that optimising it takes a third of a core for minutes. */
  private static void leaveRequestsToTheQuickCompiler() {
    try {
      Path file = Files.createTempFile("affect-compiler", ".json");
      try {
        Files.writeString(
            file, Json.line(List.of(new Directive(REQUEST_CODE, Map.of("Exclude", true)))));
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerDirectivesAdd",
                new Object[] {new String[] {'"' + file.toString() + '"'}},
                new String[] {String[].class.getName()});
      } finally {
        Files.delete(file);
      }
    } catch (IOException | JMException | RuntimeException e) {
      LoggerFactory.getLogger(SpareCpu.class).info("This JVM takes no compiler directives", e);
    }
  }

  /**
   * The JVM's own option would slow the quick compiler too, and a busy machine would then run new
   * code in the interpreter for a long time. Only Linux gives each thread a priority of its own.
   */
  private static void optimiseWithLowPriority() {
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
      for (Path thread : threads) {
        if (Files.readString(thread.resolve("comm")).startsWith("C2 Compiler")) {
          new ProcessBuilder("renice", "-n", "10", "-p", thread.getFileName().toString())
              .redirectOutput(Redirect.DISCARD)
              .redirectError(Redirect.DISCARD)
              .start();
        }
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(SpareCpu.class)
          .info("The compiler keeps its priority: {}", e.toString());
    }
  }

  /** A compaction takes a whole core for seconds. Call this once the broker has started. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void compactWhenIdle() {
    Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("kafka-log-cleaner"))
        .forEach(thread -> thread.setPriority(Thread.MIN_PRIORITY));
  }
}
