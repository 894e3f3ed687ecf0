package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedFilesTest {
  @TempDir Path folder;

  @Test
  void aFileThatIsCutOrHasBytesChangedIsReadOrRefusedCleanly() throws IOException {
    Random random = new Random(7);
    for (var seed : ReaderFuzzer.seeds().entrySet()) {
      assertThat(ReaderFuzzer.read(folder, seed.getValue())).as(seed.getKey()).isTrue();
      for (int round = 0; round < 60; round++) {
        byte[] bytes =
            Arrays.copyOf(
                seed.getValue(),
                round % 3 == 0
                    ? 1 + random.nextInt(seed.getValue().length)
                    : seed.getValue().length);
        for (int changes = round % 5; changes > 0; changes--) {
          bytes[random.nextInt(bytes.length)] =
              (byte)
                  (random.nextBoolean()
                      ? random.nextInt()
                      : "0919-,.\n\"".charAt(random.nextInt(9)));
        }
        assertThatCode(() -> ReaderFuzzer.read(folder, bytes))
            .as(seed.getKey() + ", round " + round)
            .doesNotThrowAnyException();
      }
    }
  }
}
