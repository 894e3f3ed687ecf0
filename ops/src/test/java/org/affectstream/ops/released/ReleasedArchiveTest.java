package org.affectstream.ops.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.ops.testing.Cli;
import org.affectstream.ops.testing.TestCluster;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release's archive has every topic, marked trials, and a change of the active model. */
class ReleasedArchiveTest {
  @TempDir Path folder;
  private Path archive;

  @BeforeEach
  void unpack() throws IOException {
    Frozen.unpack("archive", folder);
    archive = folder.resolve("data/archive");
  }

  @Test
  void everyRecordIsReadBeforeAndAfterCompaction() throws IOException {
    Cli verified = Cli.ok("archive", "verify", "--archive", archive, "--json");

    Frozen.assertAgree(verified.events(), Frozen.lines(folder.resolve("verify.json")));
    assertThat(verified.json().get("records")).filteredOn(count -> count.asLong() > 0).hasSize(8);

    Cli.ok("archive", "compact", "--archive", archive);

    Frozen.assertAgree(
        Cli.ok("archive", "verify", "--archive", archive, "--json").events(),
        Frozen.lines(folder.resolve("verify.json")),
        "files");
  }

  @Test
  void itsSessionsAndTrialsAreListed() throws IOException {
    Frozen.assertAgree(
        Cli.ok("archive", "list", "--archive", archive, "--json").events(),
        Frozen.lines(folder.resolve("sessions.jsonl")));
  }

  @Test
  void aReplayGivesTheArchivedResults() throws IOException {
    Object[] replay =
        TestCluster.shared()
            .command("replay", "--archive", archive, "--from", "1970-01-01", "--verify", "--json");

    Frozen.assertAgree(List.of(Cli.ok(replay).json()), Frozen.lines(folder.resolve("replay.json")));
  }
}
