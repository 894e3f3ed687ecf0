package org.affectstream.core.study.bids;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.bids.BidsEvents;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.study.MarkerStudy;

/**
 * What the user wants of a BIDS folder.
 *
 * @param label the column of the classes; empty to make a trial of each event that has a rating
 * @param markers the values that count and their labels, the valences, and the trials' spans; with
 *     no values, each is its own label
 * @param baselines an event or a recording that meets any of them is rest
 * @param filters a trial must meet one of those of each column that they name
 * @param ratings the columns that are copied into the study
 */
public record BidsChoice(
    String label,
    MarkerStudy markers,
    Map<String, Double> valences,
    List<Condition> baselines,
    List<Condition> filters,
    List<String> ratings) {
  /** That a column has a value, in any letter case. */
  public record Condition(String column, String value) {
    /** From COLUMN=VALUE, or a value of the column given. */
    public static Condition of(String text, String column, String flag) {
      String[] parts = text.split("=", 2);
      if (parts[0].isBlank() || (parts.length == 1 && column.isEmpty())) {
        throw new InputException(flag + " must be COLUMN=VALUE, got " + InputFiles.quote(text));
      }
      return new Condition(
          parts.length == 1 ? column : parts[0].strip(), parts[parts.length - 1].strip());
    }

    boolean isMetBy(String cell) {
      return cell.equalsIgnoreCase(BidsEvents.plain(value));
    }

    Predicate<BidsEvents.Event> in(BidsRecording recording) {
      Function<BidsEvents.Event, String> values = recording.values(column);
      return event -> isMetBy(values.apply(event));
    }
  }

  public BidsChoice {
    valences.forEach(
        (name, valence) -> {
          if (!(Math.abs(valence) <= 1)) {
            throw new InputException(
                "--valence " + name + "=" + valence + ": needs a number from -1 to 1");
          }
        });
  }

  /** Refuses a column that no recording has. */
  void checkColumns(List<BidsRecording> recordings, Path folder) {
    List<String> known =
        recordings.stream()
            .flatMap(
                recording ->
                    Stream.concat(
                        recording.columns().stream(), recording.traits().keySet().stream()))
            .distinct()
            .toList();
    Stream.of(
            Stream.of(label),
            ratings.stream(),
            baselines.stream().map(Condition::column),
            filters.stream().map(Condition::column))
        .flatMap(names -> names)
        .filter(
            name ->
                !name.isEmpty()
                    && known.stream().noneMatch(column -> Row.key(column).equals(Row.key(name))))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  folder
                      + ": has no column "
                      + InputFiles.quote(name)
                      + "; its columns are "
                      + InputFiles.quote(known));
            });
  }

  /** The label of a trial with that value; empty if it is none. */
  Optional<String> labelOf(String value) {
    return markers.labels().isEmpty()
        ? Optional.of(value).filter(text -> !text.isEmpty())
        : markers.labelOf(value);
  }

  /** Whether the filters let a trial through, given how to test each. */
  boolean admits(Predicate<Condition> met) {
    return filters.stream()
        .collect(Collectors.groupingBy(filter -> Row.key(filter.column())))
        .values()
        .stream()
        .allMatch(alike -> alike.stream().anyMatch(met));
  }
}
