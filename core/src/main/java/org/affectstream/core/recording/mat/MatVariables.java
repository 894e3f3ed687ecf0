package org.affectstream.core.recording.mat;

import java.io.EOFException;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.InputFiles;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** The variables of a level 5 MAT file, read one at a time. */
public final class MatVariables {
  /** Keyed by the file's time and size too, so that a changed file is read again. */
  private record Key(Path file, long modified, long size, String name) {}

  /**
   * A dataset's trials are often parts of one variable, which would otherwise be unpacked again for
   * each. The latest few are kept for as long as memory allows.
   */
  private static final Map<Key, SoftReference<Array>> RECENT = new LinkedHashMap<>();

  private static final int MOST_RECENT = 3;
  private static final int MOST_CELLS = 1 << 20;

  private MatVariables() {}

  /** The dimensions of each variable, by name, in the file's order. */
  public static Map<String, List<Integer>> shapes(Path file) {
    Map<String, List<Integer>> shapes = new LinkedHashMap<>();
    read(
        file,
        header -> {
          shapes.put(header.getName(), Arrays.stream(header.getDimensions()).boxed().toList());
          return false;
        });
    return shapes;
  }

  /**
   * The numbers at a path in MATLAB's notation, such as {@code label}, {@code data(3,:,:)} or
   * {@code DREAMER.Data{2}.EEG.stimuli{7}}.
   */
  public static MatMatrix matrix(Path file, String path) {
    MatPath parsed = new MatPath(file, path);
    return parsed.matrixIn(variable(file, parsed.variable()));
  }

  /** How many elements there are at a path, such as the cells of {@code DREAMER.Data}. */
  public static int count(Path file, String path) {
    MatPath parsed = new MatPath(file, path);
    return parsed.arrayIn(variable(file, parsed.variable())).getNumElements();
  }

  /** Those of the named variables that the file has, read in one pass. */
  static Map<String, Array> variables(Path file, Set<String> names) {
    Map<String, Array> found = new HashMap<>();
    read(file, header -> names.contains(header.getName()))
        .getEntries()
        .forEach(entry -> found.put(entry.getName(), entry.getValue()));
    return found;
  }

  static synchronized Array variable(Path file, String name) {
    Key key =
        new Key(file.toAbsolutePath(), file.toFile().lastModified(), file.toFile().length(), name);
    SoftReference<Array> kept = RECENT.remove(key);
    Array array = kept == null ? null : kept.get();
    if (RECENT.size() == MOST_RECENT) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    if (array == null) {
      Iterator<MatFile.Entry> found =
          read(file, header -> header.getName().equals(name)).getEntries().iterator();
      if (!found.hasNext()) {
        throw new InputException(
            file
                + ": has no variable "
                + InputFiles.quote(name)
                + "; it has "
                + describe(shapes(file)));
      }
      array = found.next().getValue();
    }
    RECENT.put(key, new SoftReference<>(array));
    return array;
  }

  /** Such as "data (40 x 40 x 8064), labels (40 x 4)". */
  public static String describe(Map<String, List<Integer>> shapes) {
    return shapes.isEmpty()
        ? "no variables"
        : shapes.entrySet().stream()
            .limit(8)
            .map(
                entry ->
                    entry.getKey()
                        + " ("
                        + entry.getValue().stream()
                            .map(String::valueOf)
                            .collect(Collectors.joining(" x "))
                        + ")")
            .collect(
                Collectors.joining(
                    ", ", "", shapes.size() > 8 ? " and " + (shapes.size() - 8) + " more" : ""));
  }

  private static MatFile read(Path file, Mat5Reader.EntryFilter filter) {
    InputFiles.checkReadable(file);
    try {
      if (!new MatFormat().recognises(InputFiles.head(file))) {
        throw new InputException(
            file + ": is not a MAT file of version 5 to 7; from MATLAB, save it with '-v7'");
      }
      try (Source source = Sources.openStreamingFile(file.toFile());
          SpillingAllocator room = new SpillingAllocator(Files.size(file))) {
        return new BoundedReader(source)
            .setEntryFilter(filter)
            .setBufferAllocator(room)
            .disableSubsystemProcessing()
            .readMat();
      }
    } catch (IOException | OutOfMemoryError | StackOverflowError e) {
      // The library trusts some lengths and any depth, so damage can surface as either error.
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new InputException(
          file
              + ": cannot be read as a MAT file: "
              + (cause instanceof EOFException
                  ? "it is cut short"
                  : Objects.requireNonNullElse(cause.getMessage(), "it is damaged")));
    }
  }

  /** Refuses cell and struct arrays of impossible size before room is made for them. */
  private static final class BoundedReader extends Mat5Reader {
    BoundedReader(Source source) {
      super(source);
    }

    @Override
    protected Mat5Reader createChildReader(Source child) {
      return new BoundedReader(child).setEntryFilter(filter).setBufferAllocator(bufferAllocator);
    }

    @Override
    protected Array readCell(EntryHeader header) throws IOException {
      check(header.getNumElements());
      return super.readCell(header);
    }

    @Override
    protected Array[][] readValues(EntryHeader header, int fields, String[] names)
        throws IOException {
      check((long) header.getNumElements() * Math.max(1, fields));
      return super.readValues(header, fields, names);
    }

    private static void check(long cells) throws IOException {
      if (cells < 0 || cells > MOST_CELLS) {
        throw new IOException("an array claims " + cells + " cells; the limit is " + MOST_CELLS);
      }
    }
  }
}
