package org.affectstream.core.recording.text;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the files that belong to a recording. A name in a header never leads out of its folder. */
public final class Companions {
  /** From a BIDS recording's own folder up to the top of its dataset. */
  private static final int LEVELS = 4;

  private Companions() {}

  /** The file's name without its extension, and without a ".gz" after that. */
  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?i)\\.[^.]*(\\.gz)?$", "");
  }

  /** The file of that name in the same folder; any folders in the name are passed over. */
  public static Optional<Path> beside(Path file, String name) {
    String bare = name.replaceFirst("(?s).*[/\\\\]", "");
    try {
      return bare.isEmpty()
          ? Optional.empty()
          : Optional.of(file.resolveSibling(bare))
              .filter(found -> Files.isRegularFile(found) && belongs(found, file));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }

  /**
   * Whether a companion is no link out of the recording's folder. DataLad keeps a dataset's files
   * as links into the dataset's own top folder, and a recording that is itself a link was put there
   * with its companions, so those are followed.
   */
  public static boolean belongs(Path companion, Path recording) {
    if (!Files.isSymbolicLink(companion) || Files.isSymbolicLink(recording)) {
      return true;
    }
    try {
      List<Path> folders = foldersUpToDataset(recording);
      return companion.toRealPath().startsWith(folders.get(folders.size() - 1).toRealPath());
    } catch (IOException e) {
      return false;
    }
  }

  /** The file's own folder and, if it is in a BIDS dataset, each one above it up to the top. */
  public static List<Path> foldersUpToDataset(Path file) {
    List<Path> folders = new ArrayList<>();
    for (Path folder = file.toAbsolutePath().normalize().getParent();
        folder != null && folders.size() < LEVELS;
        folder = folder.getParent()) {
      folders.add(folder);
      if (Files.exists(folder.resolve("dataset_description.json"))) {
        return folders;
      }
    }
    return folders.subList(0, 1);
  }
}
