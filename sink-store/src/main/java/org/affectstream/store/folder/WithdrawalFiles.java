package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.affectstream.core.base.WholeFile;
import org.affectstream.runtime.consent.Withdrawal;
import org.affectstream.runtime.consent.Withdrawals;

/** An archive's record of who has been forgotten: a file each, which is never changed. */
public final class WithdrawalFiles {
  private static final String SUFFIX = ".json";

  private final Path folder;
  private List<Path> files = List.of();
  private Withdrawals withdrawals = Withdrawals.NONE;

  public WithdrawalFiles(Path archive) {
    folder = archive.resolve("_forgotten");
  }

  /** The same object for as long as nothing changes. */
  public Withdrawals read() {
    List<Path> present = FolderFiles.list(folder, SUFFIX);
    if (!present.equals(files)) {
      Set<Withdrawal> all = new HashSet<>();
      for (Path file : present) {
        try {
          all.add(Withdrawal.parse(Files.readAllBytes(file), file));
        } catch (IOException e) {
          throw new UncheckedIOException(file + ": cannot be read: " + FolderFiles.reason(e), e);
        }
      }
      withdrawals = new Withdrawals(all);
      files = present;
    }
    return withdrawals;
  }

  public void add(Withdrawal withdrawal) {
    try {
      WholeFile.write(
          Files.createDirectories(folder).resolve(withdrawal.salt() + SUFFIX), withdrawal.toJson());
      FolderFiles.sync(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(folder + ": cannot be written: " + FolderFiles.reason(e), e);
    }
  }
}
