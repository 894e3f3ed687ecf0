package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Avro's own encoder is the oracle. */
class ShortVarintsTest {
  private static final int START = 3;

  private final Random random = new Random(1);

  @Test
  void arraysOfAnyLengthGoAsInAvroWhateverFollowsThem() throws IOException {
    for (int length = 0; length < 400; length++) {
      int leastShift = 4 + random.nextInt(28);
      check(random.ints(length).map(n -> n >> random.nextInt(leastShift, 32)).toArray());
    }
  }

  @Test
  void soDoTheNumbersAtWhichAByteIsAdded() throws IOException {
    check(
        IntStream.range(0, 27)
            .flatMap(bit -> IntStream.of(1 << bit, (2 << bit) - 1, -(2 << bit), ~(1 << bit)))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(ints = {1 << 27, -(1 << 27) - 1, Integer.MAX_VALUE, Integer.MIN_VALUE})
  void itGivesUpOnANumberOfFiveBytesAnywhere(int large) throws IOException {
    for (int place = 0; place < 100; place++) {
      int[] numbers = random.ints(100, -500, 500).toArray();
      numbers[place] = large;

      assertThat(ShortVarints.write(numbers, new byte[500], START)).isEqualTo(ShortVarints.GAVE_UP);
      assertThat(ShortVarints.read(writtenByAvro(numbers), START, new int[100]))
          .isEqualTo(ShortVarints.GAVE_UP);
    }
  }

  @Test
  void itGivesUpOnBytesThatAreCutShortOrNeverEnd() throws IOException {
    byte[] bytes = writtenByAvro(random.ints(100, -50_000, 50_000).toArray());
    for (int length = START; length < bytes.length; length++) {
      assertThat(ShortVarints.read(Arrays.copyOf(bytes, length), START, new int[100]))
          .isEqualTo(ShortVarints.GAVE_UP);
    }
    Arrays.fill(bytes, (byte) 0x80);
    assertThat(ShortVarints.read(bytes, START, new int[1])).isEqualTo(ShortVarints.GAVE_UP);
  }

  private void check(int[] numbers) throws IOException {
    byte[] expected = writtenByAvro(numbers);
    byte[] written = new byte[START + 4 * numbers.length];
    assertThat(Arrays.copyOf(written, ShortVarints.write(numbers, written, START)))
        .isEqualTo(expected);

    for (int following : new int[] {0, 1, 70}) {
      byte[] bytes = new byte[expected.length + following];
      random.nextBytes(bytes);
      System.arraycopy(expected, 0, bytes, 0, expected.length);
      int[] read = new int[numbers.length];
      assertThat(ShortVarints.read(bytes, START, read)).isEqualTo(expected.length);
      assertThat(read).isEqualTo(numbers);
    }
  }

  private static byte[] writtenByAvro(int[] numbers) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(new byte[START]);
    Encoder encoder = EncoderFactory.get().directBinaryEncoder(bytes, null);
    for (int number : numbers) {
      encoder.writeInt(number);
    }
    return bytes.toByteArray();
  }
}
