package org.affectstream.ops.archive;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.model.ModelFile;
import org.affectstream.core.testing.Checkout;
import org.affectstream.ops.testing.AnalystPython;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class AnalysisPageTest {
  @TempDir Path folder;

  @Test
  void whatThePageShowsRuns() throws IOException {
    try (Stream<Path> files = Files.list(Checkout.recording("eegmat"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Files.createSymbolicLink(folder.resolve("examples"), Checkout.root().resolve("examples"));

    String out =
        AnalystPython.run(
            folder, "ops/src/test/python/run_page.py", Checkout.root().resolve("docs/analysis.md"));

    Matcher printed = Pattern.compile("Balanced accuracy +(0\\.\\d+)").matcher(out);
    assertThat(printed.find()).isTrue();
    assertThat(out).contains("balanced accuracy " + printed.group(1), "4 participants");
    assertThat(folder.resolve("people.png")).isNotEmptyFile();
    assertThat(ModelFile.read(folder.resolve("scored.model")).heldOut()).isNotNull();
  }
}
