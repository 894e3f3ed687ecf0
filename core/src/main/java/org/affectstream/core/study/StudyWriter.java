package org.affectstream.core.study;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.affectstream.core.base.InputException;
import org.affectstream.core.base.WholeFile;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/** Writes study tables that {@link StudyTable} reads. */
public final class StudyWriter {
  private record Column(String name, Function<StudyEntry, String> cell) {}

  private StudyWriter() {}

  /** With paths relative to the table, so that it can be moved together with its recordings. */
  public static void write(List<StudyEntry> entries, Path table) {
    WholeFile.checkWritable(table);
    Path folder = real(Objects.requireNonNull(table.toAbsolutePath().getParent()));
    Path target = folder.resolve(table.getFileName());
    if (entries.stream()
        .map(StudyEntry::file)
        .distinct()
        .anyMatch(file -> inRealFolder(file).equals(target))) {
      throw new InputException(table + ": is one of the recordings; give the study another name");
    }
    String text =
        text(
            entries,
            file ->
                Objects.equals(folder.getRoot(), file.getRoot()) ? folder.relativize(file) : file);
    WholeFile.write(table, text.getBytes(StandardCharsets.UTF_8));
  }

  /** With absolute paths, for a table whose place is not known. */
  public static String text(List<StudyEntry> entries) {
    return text(entries, file -> file);
  }

  /** Such as "45 trials of 3 participants: 30 calm, 15 tense; 3 baselines". */
  public static String summary(List<StudyEntry> entries) {
    List<StudyEntry> trials =
        entries.stream().filter(entry -> !entry.label().equals(Trial.BASELINE)).toList();
    long people = trials.stream().map(StudyEntry::participant).distinct().count();
    Map<String, Long> counts =
        trials.stream()
            .collect(Collectors.groupingBy(StudyEntry::label, TreeMap::new, Collectors.counting()));
    return trials.size()
        + " trials of "
        + people
        + (people == 1 ? " participant: " : " participants: ")
        + counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", "))
        + (trials.size() == entries.size()
            ? ""
            : "; " + (entries.size() - trials.size()) + " baselines");
  }

  private static String text(List<StudyEntry> entries, UnaryOperator<Path> spelling) {
    List<Column> used =
        columns(entries, spelling).stream()
            .filter(
                column -> entries.stream().anyMatch(entry -> !column.cell().apply(entry).isEmpty()))
            .toList();
    StringBuilder text = new StringBuilder(Cells.row(used.stream().map(Column::name).toList()));
    entries.forEach(
        entry ->
            text.append(
                Cells.row(used.stream().map(column -> column.cell().apply(entry)).toList())));
    return text.toString();
  }

  private static List<Column> columns(List<StudyEntry> entries, UnaryOperator<Path> spelling) {
    List<Column> columns = new ArrayList<>();
    columns.add(
        new Column(
            "file",
            entry ->
                spelling
                    .apply(inRealFolder(entry.file()))
                    .toString()
                    .replace(File.separatorChar, '/')));
    columns.add(new Column("participant", StudyEntry::participant));
    columns.add(new Column(StudyTable.LABEL, StudyEntry::label));
    columns.add(
        new Column(
            "start",
            entry ->
                entry.start() == 0 && Double.isInfinite(entry.end()) ? "" : number(entry.start())));
    columns.add(new Column("end", entry -> number(entry.end())));
    columns.add(new Column("valence", entry -> number(entry.valence())));
    columns.add(new Column("trial", StudyEntry::trial));
    entries.stream()
        .flatMap(entry -> entry.notes().stream())
        .map(StudyEntry.Note::column)
        .distinct()
        .forEach(name -> columns.add(new Column(name, entry -> entry.note(name))));
    columns.add(option("part", ReadOptions::part));
    columns.add(option("rate", options -> number(options.rate())));
    columns.add(option("unit", options -> Objects.toString(options.unit(), "")));
    columns.add(option("mains", options -> number(options.givenMains())));
    columns.add(
        option("bits", options -> options.bits() == 0 ? "" : Integer.toString(options.bits())));
    columns.add(option("ignore_clock", options -> options.ignoreClock() ? "yes" : ""));
    columns.add(option("simulated", options -> options.simulated() ? "yes" : ""));
    columns.add(option("channels", options -> String.join(",", options.channels())));
    columns.add(option("montage", options -> String.join(" ", options.montage())));
    return columns;
  }

  private static Column option(String name, Function<ReadOptions, String> cell) {
    return new Column(name, entry -> cell.apply(entry.options()));
  }

  private static String number(@Nullable Double value) {
    return value == null || value.isInfinite() ? "" : NumberText.plain(value, 7);
  }

  /** A link to the file itself is kept, as a header looks for its data beside the link. */
  private static Path inRealFolder(Path file) {
    return real(Objects.requireNonNull(file.toAbsolutePath().getParent()))
        .resolve(file.getFileName());
  }

  private static Path real(Path folder) {
    try {
      return folder.toRealPath();
    } catch (IOException e) {
      throw InputFiles.unreadable(folder, e);
    }
  }
}
