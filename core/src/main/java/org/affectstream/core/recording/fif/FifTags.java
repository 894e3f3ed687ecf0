package org.affectstream.core.recording.fif;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.reading.NumberType;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.text.Encodings;
import org.affectstream.core.recording.text.InputFiles;

/** A cursor over the tags of a FIF file, which knows the block that each stands in. */
final class FifTags implements AutoCloseable {
  private static final int BLOCK_START = 104;
  private static final int BLOCK_END = 105;
  private static final int FIRST_SAMPLE = 208;
  private static final int BUFFER = 300;
  private static final int SKIP = 301;

  /** Raw, continuous, and recorded under active shielding. */
  private static final Set<Integer> RAW_BLOCKS = Set.of(102, 112, 119);

  private static final int HEAD_BYTES = 16;
  private static final int LARGEST_VALUE_BYTES = 64 << 20;
  private static final int DEEPEST = 100;
  private static final int MOST_JUMPS_BACK = 100;

  private final Path file;
  private final Deque<Integer> blocks = new ArrayDeque<>();
  private final Set<Long> jumpedBackTo = new HashSet<>();
  private InputStream in;
  private long position;
  private int kind;
  private int type;
  private long start;
  private long end;

  /** Where the next tag is; negative after the last. */
  private long following;

  FifTags(Path file) throws IOException {
    this.file = file;
    this.in = InputFiles.open(file);
  }

  /** Moves to the next tag; false after the last. A cut file gives an {@link EOFException}. */
  boolean next() throws IOException {
    if (following < 0) {
      return false;
    }
    moveTo(following);
    start = position;
    byte[] bytes = in.readNBytes(HEAD_BYTES);
    position += bytes.length;
    if (bytes.length == 0 && blocks.isEmpty()) {
      return false;
    }
    if (bytes.length < HEAD_BYTES) {
      throw new EOFException();
    }
    ByteBuffer head = ByteBuffer.wrap(bytes);
    kind = head.getInt();
    type = head.getInt();
    end = position + head.getInt();
    int link = head.getInt();
    following = link == 0 ? end : link;
    if (end < position || blocks.size() > DEEPEST) {
      throw refusal("the tag is impossible");
    }
    if (kind == BLOCK_START) {
      blocks.push(integer());
    } else if (kind == BLOCK_END) {
      blocks.poll();
    }
    return true;
  }

  /**
   * Tags that were added later are linked in from the end of the file, so a link can point back.
   */
  private void moveTo(long target) throws IOException {
    if (target < position) {
      if (!jumpedBackTo.add(target) || jumpedBackTo.size() > MOST_JUMPS_BACK) {
        throw refusal("the tags are linked in a circle");
      }
      in.close();
      in = InputFiles.open(file);
      position = 0;
    }
    in.skipNBytes(target - position);
    position = target;
  }

  int kind() {
    return kind;
  }

  /** The kind of the innermost block; 0 outside all. */
  int block() {
    return blocks.isEmpty() ? 0 : blocks.element();
  }

  boolean isBuffer() {
    return kind == BUFFER && RAW_BLOCKS.contains(block());
  }

  /** Whether the tag says how many buffers were not recorded. */
  boolean isSkip() {
    return kind == SKIP && RAW_BLOCKS.contains(block());
  }

  boolean isFirstSample() {
    return kind == FIRST_SAMPLE && RAW_BLOCKS.contains(block());
  }

  /** How many bytes of the tag's value have not been read. */
  int left() {
    return (int) (end - position);
  }

  NumberType numberType() {
    return switch (type) {
      case 2, 16 -> NumberType.INT16;
      case 3 -> NumberType.INT32;
      case 4 -> NumberType.FLOAT32;
      case 5 -> NumberType.FLOAT64;
      default -> throw refusal("the tag holds no real numbers, but values of type " + type);
    };
  }

  /** The next bytes of the tag's value. */
  ByteBuffer read(int count) throws IOException {
    if (count > left() || count > LARGEST_VALUE_BYTES) {
      throw refusal(
          "the tag is too short for its kind, or larger than the limit of "
              + (LARGEST_VALUE_BYTES >> 20)
              + " MiB");
    }
    byte[] bytes = in.readNBytes(count);
    position += bytes.length;
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes);
  }

  /** Passes over the rest of the value, which must be there. */
  void skip() throws IOException {
    moveTo(end);
  }

  int integer() throws IOException {
    return read(Integer.BYTES).getInt();
  }

  double number() throws IOException {
    return numberType().read(read(numberType().bytes()), 0);
  }

  double[] numbers() throws IOException {
    NumberType numbers = numberType();
    ByteBuffer bytes = read(Math.min(left(), (ReadContext.ANNOTATIONS + 1) * numbers.bytes()));
    return IntStream.range(0, bytes.limit() / numbers.bytes())
        .mapToDouble(i -> numbers.read(bytes, i * numbers.bytes()))
        .toArray();
  }

  String text() throws IOException {
    ByteBuffer bytes = read(left());
    return Encodings.decode(bytes, 0, bytes.limit());
  }

  /** A list of names, which colons separate. */
  List<String> names() throws IOException {
    return Pattern.compile(":")
        .splitAsStream(text())
        .limit(ReadContext.ANNOTATIONS + 1)
        .map(name -> name.replace("{COLON}", ":"))
        .toList();
  }

  InputException refusal(String cause) {
    return new InputException(file + ", byte " + start + ": " + cause);
  }

  @Override
  public void close() {
    InputFiles.close(in);
  }
}
