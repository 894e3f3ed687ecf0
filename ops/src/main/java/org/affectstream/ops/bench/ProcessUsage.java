package org.affectstream.ops.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** What this whole process has used. */
final class ProcessUsage {
  private static final Path LINUX_STATUS = Path.of("/proc/self/status");

  private ProcessUsage() {}

  static Duration cpu() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  /** The peak resident size on Linux; elsewhere, what the JVM has committed. */
  static long peakMegabytes() {
    try (Stream<String> lines = Files.lines(LINUX_STATUS)) {
      return lines
          .filter(line -> line.startsWith("VmHWM:"))
          .map(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
          .findFirst()
          .orElseGet(ProcessUsage::committedMegabytes);
    } catch (IOException notLinux) {
      return committedMegabytes();
    }
  }

  private static long committedMegabytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    return (memory.getHeapMemoryUsage().getCommitted()
            + memory.getNonHeapMemoryUsage().getCommitted())
        >> 20;
  }
}
