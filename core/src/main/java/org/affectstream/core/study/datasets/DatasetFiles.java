package org.affectstream.core.study.datasets;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;

/** Finds a dataset's files, whether the user names its top folder, an inner one or the file. */
final class DatasetFiles {
  private static final int DEPTH = 4;

  private DatasetFiles() {}

  /** Those whose names match in any letter case, ordered by the numbers in their names. */
  static List<Path> named(Path folder, String regex) {
    if (!Files.exists(folder)) {
      throw new InputException(folder + ": no such folder");
    }
    Pattern pattern = Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
    try (Stream<Path> all = Files.walk(folder, DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      return all.filter(
              file ->
                  file.getFileName() != null
                      && pattern.matcher(file.getFileName().toString()).matches()
                      && Files.isRegularFile(file))
          .sorted(
              Comparator.comparing(DatasetFiles::numbersIn, Arrays::compare)
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new InputException(folder + ": cannot be searched: " + e.getMessage(), e);
    }
  }

  /** The numbers in a file's name: 7, 1 and 20180411 for 7_1_20180411.cnt. */
  static int[] numbersIn(Path file) {
    return Pattern.compile("\\d{1,9}")
        .matcher(file.getFileName().toString())
        .results()
        .mapToInt(number -> Integer.parseInt(number.group()))
        .toArray();
  }

  /** The person whose number starts the file's name. */
  static String participantOf(Path file) {
    return participant(numbersIn(file)[0]);
  }

  static String participant(int number) {
    return String.format(Locale.ROOT, "s%02d", number);
  }

  /** Refuses two files for one recording, which would count its trials twice. */
  static void checkDistinct(List<Path> files, Function<Path, String> recording) {
    Map<String, Path> seen = new HashMap<>();
    for (Path file : files) {
      Path other = seen.put(recording.apply(file), file);
      if (other != null) {
        throw new InputException(
            other
                + " and "
                + file
                + " are the same recording; give a folder that has only one of them");
      }
    }
  }
}
