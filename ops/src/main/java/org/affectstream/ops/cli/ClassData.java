package org.affectstream.ops.cli;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Turns the list of classes that a command's first use loaded into an archive, from which the
 * launcher starts that command from then on. Only speed depends on it.
 */
final class ClassData {
  /**
   * The archive gets its name only when it is whole. An empty one says that this JVM cannot make
   * it, so that no later use tries again.
   */
  private static final String DUMP =
      """
      if nice -n 19 "$0" -Xshare:dump -XX:+UseG1GC -Xmx2g --enable-native-access=ALL-UNNAMED \\
        "-XX:SharedClassListFile=$1" "-XX:SharedArchiveFile=$1.jsa" -cp "$3"
      then mv -f "$1.jsa" "$2"; else : > "$2"; fi
      rm -f "$1" "$1.jsa"
      """;

  private ClassData() {}

  /** It goes on in the background for some seconds. A command that failed has loaded too little. */
  static void archiveIfAsked(boolean succeeded) {
    String list = System.getProperty("affect.class.list");
    String archive = System.getProperty("affect.class.archive");
    if (list == null || archive == null) {
      return;
    }
    try {
      if (succeeded && Files.exists(Path.of(list))) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        new ProcessBuilder(
                "sh", "-c", DUMP, java, list, archive, System.getProperty("java.class.path"))
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start();
      } else {
        Files.deleteIfExists(Path.of(list));
      }
    } catch (IOException e) {
      // The command has done its work, and a later use tries again.
    }
  }
}
