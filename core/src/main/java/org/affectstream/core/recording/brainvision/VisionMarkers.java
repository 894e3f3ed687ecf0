package org.affectstream.core.recording.brainvision;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * What a BrainVision marker file says.
 *
 * @param annotations at the indexes of stored samples, with texts such as "Stimulus/S 12"
 * @param breaks how many samples are missing before a stored sample
 * @param start the first segment's date, taken as UTC; null if it has none
 */
record VisionMarkers(
    List<Annotation> annotations, Map<Long, Long> breaks, @Nullable Instant start) {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmssSSSSSS", Locale.ROOT);
  private static final long LAST_POSITION = 1L << 40;

  static VisionMarkers read(VisionText header, double rate, ReadContext context) {
    Optional<Path> file = header.companion("MarkerFile", ".vmrk", context);
    if (file.isEmpty() && !header.text("MarkerFile").isEmpty()) {
      context.warn(
          "its marker file "
              + InputFiles.quote(header.text("MarkerFile"))
              + " is not beside it, so it has no markers");
    }
    List<Annotation> annotations = new ArrayList<>();
    NavigableMap<Long, Optional<Instant>> segments = new TreeMap<>();
    for (String marker : file.map(path -> new VisionText(path).markers()).orElse(List.of())) {
      List<String> fields = VisionText.fields(marker, 6);
      double position = NumberText.parse(fields.get(2));
      if (!(position >= 0 && position < LAST_POSITION)) {
        context.warn(
            "damaged markers",
            "marker " + (annotations.size() + 1),
            "has no position, and is left out");
        continue;
      }
      long sample = Math.max(0, (long) position - 1);
      double length = NumberText.parse(fields.get(3));
      String text =
          Stream.of(fields.get(0), fields.get(1))
              .filter(field -> !field.isEmpty())
              .collect(Collectors.joining("/"));
      context.annotate(
          annotations,
          new Annotation(sample, length > 1 && length < LAST_POSITION ? length / rate : 0, text));
      if (fields.get(0).equalsIgnoreCase("New Segment")) {
        segments.put(sample, date(fields.get(5)));
      }
    }
    return new VisionMarkers(
        annotations,
        context.options().ignoreClock() ? Map.of() : breaks(segments, rate),
        segments.getOrDefault(0L, Optional.empty()).orElse(null));
  }

  /** A later segment follows a break: as long as the dates say, and at least one sample. */
  private static Map<Long, Long> breaks(
      NavigableMap<Long, Optional<Instant>> segments, double rate) {
    Map<Long, Long> breaks = new TreeMap<>();
    for (var segment : segments.tailMap(0L, false).entrySet()) {
      var before = segments.lowerEntry(segment.getKey());
      long lost = 1;
      if (before != null && before.getValue().isPresent() && segment.getValue().isPresent()) {
        Duration apart = Duration.between(before.getValue().get(), segment.getValue().get());
        if (apart.toDays() <= 366) {
          lost =
              Math.round(apart.toMillis() / 1000.0 * rate) - (segment.getKey() - before.getKey());
        }
      }
      breaks.put(segment.getKey(), Math.max(1, lost));
    }
    return breaks;
  }

  private static Optional<Instant> date(String digits) {
    try {
      return Optional.of(LocalDateTime.parse(digits, DATE).toInstant(ZoneOffset.UTC))
          .filter(date -> date.isAfter(Instant.EPOCH) && digits.length() == 20);
    } catch (DateTimeException e) {
      return Optional.empty(); // Exports write zeros, or nothing.
    }
  }
}
