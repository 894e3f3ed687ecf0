package org.affectstream.store.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.InputException;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.Signals;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopicFolderTest {
  private static final SessionInfo ANNA = Signals.session("s1", "anna");

  @TempDir Path archive;
  private TopicFolder<Chunk> folder;

  @BeforeEach
  void create() {
    ArchiveFormat.create(archive);
    folder = new TopicFolder<>(archive, SampleTable.INSTANCE);
  }

  @Test
  void aWriterThatWasOvertakenStoresNothing() {
    assertThat(append(0, 16)).isTrue();
    assertThat(append(0, 20)).isFalse();

    assertThat(folder.files()).hasSize(1);
    assertThat(folder.peek().offset("t/0")).isEqualTo(16);
    assertThat(archive.resolve("_ledger/samples").toFile().list()).containsExactly("ledger.json");
  }

  @Test
  void aCrashAfterTheLedgerIsFinishedByTheNextWriter() throws IOException {
    append(0, 16);
    Path file = folder.files().get(0);
    Files.move(file, archive.resolve("_ledger/samples").resolve(folder.peek().change().draft()));
    assertThat(folder.isHalfChanged()).isTrue();

    assertThat(folder.recover(Duration.ZERO).offset("t/0")).isEqualTo(16);
    assertThat(folder.files()).containsExactly(file);
  }

  @Test
  void aCrashBeforeTheLedgerLeavesNoTrace() {
    try (Draft<Chunk> draft = folder.draft()) {
      draft.write(Signals.chunks(ANNA, 0, 1, false));
      draft.finish(Map.of("t/0", 16L));

      assertThat(folder.recover(Duration.ZERO).offset("t/0")).isZero();
      assertThat(draft.path()).doesNotExist();
      assertThatThrownBy(() -> folder.append(draft, Map.of(), ledger -> ledger))
          .hasMessageContaining("has gone");
      assertThat(folder.files()).isEmpty();
    }
  }

  @Test
  void replacedFilesThatACrashLeftAreNotRead() throws IOException {
    append(0, 16);
    Path old = folder.files().get(0);
    byte[] bytes = Files.readAllBytes(old);
    try (Draft<Chunk> draft = folder.draft()) {
      draft.write(Signals.chunks(ANNA, 0, 1, false));
      draft.finish(Map.of());
      folder.replace(List.of(old), draft);
    }
    Files.write(old, bytes);

    assertThat(folder.files()).hasSize(1).doesNotContain(old);
    folder.recover(Duration.ZERO);
    assertThat(old).doesNotExist();
  }

  @Test
  void aLostLedgerIsRebuiltFromTheFiles() throws IOException {
    append(0, 16);
    append(16, 40);
    Files.delete(archive.resolve("_ledger/samples/ledger.json"));

    assertThat(folder.recover(Duration.ZERO).offset("t/0")).isEqualTo(40);
  }

  @Test
  void damageAnywhereIsNamedOrHarmless() throws IOException {
    append(0, 16);
    Path path = folder.files().get(0);
    byte[] whole = Files.readAllBytes(path);
    List<String> expected = Signals.text(Signals.chunks(ANNA, 0, 1, false));
    int named = 0;
    for (int at = 0; at < whole.length; at += 23) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x55;
      Files.write(path, damaged);
      try (StoredFile<Chunk> file = folder.open(path)) {
        assertThat(Signals.text(file.read(file.allRows()))).as("byte " + at).isEqualTo(expected);
      } catch (DamagedFileException e) {
        assertThat(e).hasMessageStartingWith(path + ": is damaged");
        named++;
      }
    }
    assertThat(named).isPositive();
  }

  @Test
  void aNewerFormatIsRefusedByName() throws IOException {
    Files.writeString(archive.resolve("archive.json"), "{\"format\": 2}");
    assertThatThrownBy(() -> ArchiveFormat.create(archive))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("archive format 2");
  }

  private boolean append(long from, long to) {
    try (Draft<Chunk> draft = folder.draft()) {
      draft.write(Signals.chunks(ANNA, 0, 1, false));
      draft.finish(Map.of("t/0", to));
      return folder.append(
          draft, Map.of("t/0", from), ledger -> ledger.movedTo(Map.of("t/0", to), Map.of()));
    }
  }
}
