package org.affectstream.core.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the project's files and the optional recordings from inside a test. */
public final class Checkout {
  private Checkout() {}

  public static Path root() {
    for (Path folder = Path.of("").toAbsolutePath(); folder != null; folder = folder.getParent()) {
      if (Files.exists(folder.resolve("mvnw"))) {
        return folder;
      }
    }
    throw new IllegalStateException("tests must run inside the checkout");
  }

  /** A file among the optional recordings, such as "eegmat/study.csv". Skips the test if absent. */
  public static Path recording(String relative) {
    String folder = System.getenv().getOrDefault("AFFECT_TEST_DATA", "../shared/data");
    Path file = root().resolve(folder).resolve(relative).normalize();
    assumeTrue(Files.exists(file), () -> "the optional recording " + file + " is absent");
    return file;
  }
}
