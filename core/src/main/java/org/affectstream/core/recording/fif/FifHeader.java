package org.affectstream.core.recording.fif;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.reading.ChannelChoice;
import org.affectstream.core.recording.reading.Frames;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.jspecify.annotations.Nullable;

/** What one FIF file says, apart from its samples. The block about the subject is never read. */
final class FifHeader {
  // The kinds of blocks.
  private static final int INFO = 101;
  private static final int CHANNEL_EXTRAS = 113;
  private static final int LINK = 118;
  private static final int BAD_CHANNELS = 359;
  private static final int ANNOTATIONS = 3810;

  // The kinds of tags.
  private static final int LINK_ROLE = 115;
  private static final int LINK_NAME = 118;
  private static final int RATE = 201;
  private static final int CHANNEL = 203;
  private static final int DATE = 204;
  private static final int TEXTS = 206;
  private static final int MAINS = 235;
  private static final int LONG_LABEL = 258;
  private static final int NAMES = 3507;
  private static final int ONSETS = 3568;
  private static final int ENDS = 3569;

  private static final int ROLE_OF_NEXT_FILE = 2;

  final List<FifChannel> channels = new ArrayList<>();
  List<String> badLabels = List.of();
  double rate;
  double mains;

  /** The name of the file in which the recording goes on; empty if it ends here. */
  String nextFile = "";

  /** How many buffers are whole. */
  long buffers;

  /** Whether buffers were skipped after the first. */
  boolean skips;

  private boolean cut;
  private @Nullable NumberType type;

  /** Seconds since 1970 at which the acquisition began; NaN if the file does not say. */
  private double date = Double.NaN;

  /** Of the first stored sample, counted from the acquisition's first. */
  private long firstSample;

  private int firstSkip;
  private int longLabels;
  private int linkRole;
  private double[] onsets = {};
  private double[] ends = {};
  private List<String> texts = List.of();
  private double onsetOrigin = Double.NaN;

  private FifHeader() {}

  /** Walks all the tags, as some may follow the samples. */
  static FifHeader read(Path file, ReadContext context) throws IOException {
    FifHeader header = new FifHeader();
    try (FifTags tags = new FifTags(file)) {
      while (tags.next()) {
        header.take(tags);
      }
    } catch (EOFException e) {
      header.cut = true;
    }
    if (header.buffers == 0) {
      throw new InputException(
          file
              + (header.cut
                  ? ": is cut short before its first samples"
                  : ": is a FIF file, but not a raw recording; epochs, averages and event lists are not read"));
    }
    if (header.cut) {
      context
          .feedback()
          .warn(file + ": is cut short: reading its " + header.buffers + " whole buffers");
    }
    return header;
  }

  private void take(FifTags tags) throws IOException {
    if (tags.isBuffer()) {
      takeBuffer(tags);
    } else if (tags.isFirstSample() && buffers == 0) {
      firstSample = tags.integer();
    } else if (tags.isSkip() && buffers == 0) {
      firstSkip = tags.integer();
    } else if (tags.isSkip()) {
      skips = true;
    } else if (tags.block() == INFO && buffers == 0) {
      takeInfo(tags);
    } else if (tags.block() == ANNOTATIONS) {
      takeAnnotations(tags);
    } else if (tags.block() == BAD_CHANNELS && tags.kind() == NAMES) {
      badLabels = tags.names();
    } else if (tags.block() == CHANNEL_EXTRAS
        && tags.kind() == LONG_LABEL
        && longLabels < channels.size()) {
      channels.set(longLabels, channels.get(longLabels).labelled(tags.text()));
      longLabels++;
    } else if (tags.block() == LINK && tags.kind() == LINK_ROLE) {
      linkRole = tags.integer();
    } else if (tags.block() == LINK && tags.kind() == LINK_NAME && linkRole == ROLE_OF_NEXT_FILE) {
      nextFile = tags.text();
    }
  }

  private void takeBuffer(FifTags tags) throws IOException {
    int frame = channels.size() * tags.numberType().bytes();
    if (frame == 0
        || tags.left() == 0
        || tags.left() % frame != 0
        || (type != null && type != tags.numberType())) {
      throw tags.refusal(
          "a buffer of "
              + tags.left()
              + " bytes does not hold whole samples of the "
              + channels.size()
              + " channels");
    }
    type = tags.numberType();
    if (buffers == 0) {
      firstSample += (long) firstSkip * (tags.left() / frame);
    }
    tags.skip();
    buffers++;
  }

  private void takeInfo(FifTags tags) throws IOException {
    switch (tags.kind()) {
      case RATE -> rate = tags.number();
      case MAINS -> mains = tags.number();
      case DATE -> date = dateOf(tags.numbers());
      case CHANNEL -> {
        if (channels.size() == ChannelChoice.SIGNALS) {
          throw tags.refusal("has more signals than the limit of " + ChannelChoice.SIGNALS);
        }
        channels.add(FifChannel.of(tags.read(FifChannel.BYTES)));
      }
      default -> {}
    }
  }

  private void takeAnnotations(FifTags tags) throws IOException {
    switch (tags.kind()) {
      case ONSETS -> onsets = tags.numbers();
      case ENDS -> ends = tags.numbers();
      case TEXTS -> texts = tags.names();
      case DATE -> onsetOrigin = dateOf(tags.numbers());
      default -> {}
    }
  }

  /** Seconds and microseconds. MNE writes an impossible number of those for no date. */
  private static double dateOf(double[] stamp) {
    double micros = stamp.length > 1 ? stamp[1] : 0;
    return stamp.length > 0 && Math.abs(micros) < 1e6 ? stamp[0] + micros / 1e6 : Double.NaN;
  }

  Frames frames() {
    return new Frames(Objects.requireNonNull(type), channels.size());
  }

  /** When the first stored sample was taken; null if that is unknown, or disguised as long ago. */
  @Nullable Instant start() {
    double seconds = date + firstSample / rate;
    return date > 0 && seconds > 0 && seconds < 0x1p32
        ? Instant.EPOCH.plus(Math.round(seconds * 1e6), ChronoUnit.MICROS)
        : null;
  }

  /** With their samples counted from the first stored one, so some may be negative. */
  List<Annotation> annotations() {
    // Onsets count from the acquisition's start, unless a dated file gives them no origin.
    double shift =
        Double.isNaN(date)
            ? -firstSample / rate
            : Double.isNaN(onsetOrigin) ? 0 : onsetOrigin - date - firstSample / rate;
    return IntStream.range(0, Math.min(onsets.length, texts.size()))
        .filter(a -> Math.abs(onsets[a] + shift) < 1e9)
        .mapToObj(
            a -> {
              double seconds = a < ends.length ? ends[a] - onsets[a] : 0;
              // The times are floats, whose last digits are noise.
              return new Annotation(
                  Math.round((onsets[a] + shift) * rate),
                  seconds > 0 && seconds < 1e9 ? Math.rint(seconds * rate) / rate : 0,
                  texts.get(a));
            })
        .toList();
  }
}
