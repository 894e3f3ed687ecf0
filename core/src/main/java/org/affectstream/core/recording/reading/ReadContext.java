package org.affectstream.core.recording.reading;

import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.recording.text.Row;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.jspecify.annotations.Nullable;

/** One reading of one file: what the user said about it, and where its warnings go. */
public final class ReadContext {
  /** Samples times channels in a block: large enough to be quick, small enough to stay in cache. */
  public static final int BLOCK_VALUES = 1 << 15;

  /** The most annotations that are kept of one recording. */
  public static final int ANNOTATIONS = 1_000_000;

  private static final int WARNINGS_OF_A_KIND = 3;

  private final Path file;
  private final String name;
  private final ReadOptions options;
  private final Feedback feedback;
  private final Description description;
  private final Map<String, Integer> warned = new HashMap<>();

  public ReadContext(Path file, ReadOptions options, Feedback feedback) {
    this(file, options, feedback, Description.NONE);
  }

  public ReadContext(Path file, ReadOptions options, Feedback feedback, Description description) {
    this(file, file.toString(), options, feedback, description);
  }

  /** For a live stream, which has a name to start its messages with, and no file. */
  public static ReadContext ofStream(String name, ReadOptions options, Feedback feedback) {
    return new ReadContext(Path.of(""), name, options, feedback, Description.NONE);
  }

  private ReadContext(
      Path file, String name, ReadOptions options, Feedback feedback, Description description) {
    this.description = description;
    this.file = file;
    this.name = name;
    this.options = options;
    this.feedback = feedback;
  }

  public Path file() {
    return file;
  }

  public ReadOptions options() {
    return options;
  }

  public Feedback feedback() {
    return feedback;
  }

  Description description() {
    return description;
  }

  /** The same for a file that states its power line's frequency; only 50 and 60 Hz count. */
  public ReadContext statingMains(double hertz) {
    return description.mains() == null && (hertz == 50 || hertz == 60)
        ? new ReadContext(
            file, name, options, feedback, new Description(hertz, description.channels()))
        : this;
  }

  /** The same without warnings, for a look ahead at what will be read again. */
  public ReadContext silent() {
    return new ReadContext(file, name, options, Feedback.NONE, description);
  }

  public InputException refusal(String cause) {
    return new InputException(name + ": " + cause);
  }

  /** A refusal at a place such as "line 7". */
  public InputException refusal(String place, String cause) {
    return new InputException(name + ", " + place + ": " + cause);
  }

  public void warn(String message) {
    feedback.warn(name + ": " + message);
  }

  /** Warns of something that may recur throughout a file; only the first few of a kind are told. */
  public void warn(String kind, String place, String message) {
    int count = warned.merge(kind, 1, (sum, one) -> Math.min(sum + one, WARNINGS_OF_A_KIND + 2));
    if (count <= WARNINGS_OF_A_KIND) {
      feedback.warn(name + ", " + place + ": " + message);
    } else if (count == WARNINGS_OF_A_KIND + 1) {
      warn("there are more " + kind + " from " + place + " on");
    }
  }

  /**
   * The file that a header names, in the header's own folder; or else, as sets of files get
   * renamed, the one that is named like the header.
   *
   * @param role what the header calls it, for the warning
   */
  public Optional<Path> companion(String role, String named, String extension) {
    Optional<Path> found = Companions.beside(file, named);
    if (found.isEmpty() && !named.isEmpty()) {
      found = Companions.beside(file, Companions.stem(file) + extension);
      found.ifPresent(
          other ->
              warn(
                  "its "
                      + role
                      + " "
                      + InputFiles.quote(named)
                      + " is not beside it, so "
                      + other.getFileName()
                      + " is read"));
    }
    return found;
  }

  /** The rate that the file states, with a warning if the user gave another. */
  public double statedRate(double stated) {
    Double given = options.rate();
    if (given != null && Math.abs(given - stated) > 1e-6 * stated) {
      warn(
          "the file states "
              + NumberText.plain(stated, 4)
              + " Hz, so the rate given ("
              + NumberText.plain(given)
              + " Hz) is not used");
    }
    return stated;
  }

  /** What is known of the recording, with the user's mains frequency and word on simulation. */
  public RecordingInfo info(
      String format,
      double rate,
      List<Channel> channels,
      @Nullable Instant start,
      boolean simulated) {
    Double stated = description.mains();
    try {
      return new RecordingInfo(
          format,
          new Layout(
              rate,
              channels,
              options.givenMains() == null && stated != null ? stated : options.mains()),
          start,
          simulated || options.simulated());
    } catch (InputException e) {
      throw refusal(String.valueOf(e.getMessage()));
    }
  }

  /** Names those of the chosen channels that the recording's maker has marked as faulty. */
  public void warnOfBad(List<EegSignal> eeg, List<String> badLabels) {
    Set<String> keys = badLabels.stream().map(Row::key).collect(Collectors.toSet());
    List<String> bad =
        eeg.stream().map(EegSignal::label).filter(label -> keys.contains(Row.key(label))).toList();
    if (!bad.isEmpty()) {
      warn("marked as bad, but read: " + InputFiles.quote(bad) + "; --channels can leave them out");
    }
  }

  /** Adds an annotation to a reader's list, within the limit. */
  public void annotate(List<Annotation> annotations, Annotation annotation) {
    if (annotations.size() < ANNOTATIONS) {
      annotations.add(annotation);
    } else if (warned.putIfAbsent("annotations", 1) == null) {
      warn(
          "has more than "
              + ANNOTATIONS
              + " markers; those from sample "
              + annotation.sample()
              + " on are left out");
    }
  }
}
