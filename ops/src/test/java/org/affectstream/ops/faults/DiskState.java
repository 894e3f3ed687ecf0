package org.affectstream.ops.faults;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How much of a broker's segment files had reached the disk at one moment. The cluster's metadata
 * is left out, since Kafka syncs each write to that.
 */
record DiskState(Path folder, Map<Path, Long> sizes) {
  /** The broker is held still meanwhile, so that the sizes are of one moment. */
  static DiskState of(Node broker) throws IOException {
    Path folder = broker.data().resolve("kafka");
    broker.program().signal("STOP");
    try {
      return new DiskState(
          folder,
          segments(folder).stream()
              .collect(Collectors.toMap(file -> file, file -> file.toFile().length())));
    } finally {
      broker.program().signal("CONT");
    }
  }

  /** Cuts the segments back, in the partitions whose folders' names are chosen. */
  void restore(Predicate<String> partition) throws IOException {
    for (Path file : segments(folder)) {
      if (partition.test(file.getParent().getFileName().toString())) {
        try (FileChannel segment = FileChannel.open(file, StandardOpenOption.WRITE)) {
          segment.truncate(sizes.getOrDefault(file, 0L));
        }
      }
    }
  }

  private static List<Path> segments(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".log"))
          .filter(file -> !file.toString().contains("__cluster_metadata"))
          .toList();
    }
  }
}
