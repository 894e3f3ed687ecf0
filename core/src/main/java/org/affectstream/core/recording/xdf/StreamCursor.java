package org.affectstream.core.recording.xdf;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.text.NumberText;

/** Steps through the samples in one stream's chunks. */
final class StreamCursor {
  private final XdfStream stream;
  private final ReadContext context;
  private ByteBuffer chunk = ByteBuffer.allocate(0);
  private String place = "";
  private long left;
  private double time;
  private int valuesAt;
  private String text = "";

  StreamCursor(XdfStream stream, ReadContext context) {
    this.stream = stream;
    this.context = context;
  }

  void enter(ByteBuffer content, String chunkPlace) {
    chunk = content;
    place = chunkPlace;
    left = count();
  }

  /** Moves to the chunk's next sample; false if there is none. */
  boolean next() {
    if (left == 0) {
      return false;
    }
    left--;
    if (chunk.get(take(1)) != 0) {
      time = chunk.getDouble(take(Double.BYTES));
    } else if (stream.rate() > 0) {
      time += 1 / stream.rate();
    }
    NumberType numbers = stream.numbers();
    if (numbers != null) {
      valuesAt = take((long) numbers.bytes() * stream.signals().size());
    } else {
      List<String> texts = new ArrayList<>();
      for (int c = 0; c < stream.signals().size(); c++) {
        int from = take(count());
        texts.add(Encodings.decode(chunk, from, chunk.position()));
      }
      text = String.join(" ", texts).strip();
    }
    return true;
  }

  /** In seconds, on the stream's own clock. */
  double time() {
    return time;
  }

  double value(int channel) {
    NumberType numbers = Objects.requireNonNull(stream.numbers());
    return numbers.read(chunk, valuesAt + channel * numbers.bytes());
  }

  /** The sample as a marker's text: its channels, with spaces between them. */
  String text() {
    return stream.numbers() == null
        ? text
        : IntStream.range(0, stream.signals().size())
            .mapToObj(c -> NumberText.plain(value(c)))
            .collect(Collectors.joining(" "));
  }

  /** A byte that says how long the number is, then the number. */
  private long count() {
    long count =
        switch (chunk.get(take(1))) {
          case 1 -> Byte.toUnsignedLong(chunk.get(take(1)));
          case 4 -> Integer.toUnsignedLong(chunk.getInt(take(4)));
          case 8 -> chunk.getLong(take(8));
          default -> -1;
        };
    if (count < 0 || count > chunk.remaining()) {
      throw damaged();
    }
    return count;
  }

  /** Passes that many bytes, and returns where they start. */
  private int take(long bytes) {
    if (bytes > chunk.remaining()) {
      throw damaged();
    }
    int at = chunk.position();
    chunk.position(at + (int) bytes);
    return at;
  }

  private InputException damaged() {
    return context.refusal(
        place,
        "is damaged: it does not hold the samples of "
            + InputFiles.quote(stream.name())
            + " that it claims");
  }
}
