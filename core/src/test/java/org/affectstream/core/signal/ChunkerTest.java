package org.affectstream.core.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChunkerTest {
  private static final int SECONDS = 10;

  @ParameterizedTest
  @CsvSource({
    "512, 1, 0, 16",
    "250, 32, 0, 16",
    "250, 33, 77, 8",
    "500, 64, 1, 8",
    "500, 65, 12345, 4",
    "250.4, 1500, 3, 4",
    "125, 1, 9, 16",
    "10, 1, 0, 10"
  })
  void everyWindowEndsWhereAChunkDoes(double rate, int headsets, long start, int perSecond) {
    Chunker chunker = new Chunker(layout(rate), Chunker.USUAL_LENGTH, () -> headsets);
    chunker.startSessionAt(start);
    int hop = (int) Math.round(rate);
    int length = (int) Math.round(2 * rate);
    int samples = length + SECONDS * hop;

    List<SampleBlock> chunks = cut(chunker, start, samples);

    assertThat(chunks.stream().map(chunk -> chunk.endSample() - start))
        .containsAll(LongStream.rangeClosed(0, SECONDS).mapToObj(k -> length + k * hop).toList());
    assertThat(chunks.stream().filter(chunk -> chunk.endSample() - start > length))
        .hasSize(SECONDS * perSecond)
        .allMatch(chunk -> Math.abs(chunk.length() - (double) hop / perSecond) < 1);
    assertThat(chunks.stream().flatMapToInt(chunk -> IntStream.of(chunk.counts())).toArray())
        .isEqualTo(IntStream.range(0, samples).toArray());
  }

  @Test
  void afterAGapTheCutsStayWhereTheyWere() {
    Chunker chunker = new Chunker(layout(250), Chunker.USUAL_LENGTH);
    cut(chunker, 0, 100);

    assertThat(cut(chunker, 245, 21).stream().map(SampleBlock::endSample))
        .containsExactly(100L, 250L, 265L);
  }

  @Test
  void aGivenLengthIsKeptWhateverTheHeadsets() {
    assertThat(cut(new Chunker(layout(250), 7, () -> 1000), 0, 700))
        .hasSize(100)
        .allMatch(chunk -> chunk.length() == 7);
  }

  /** Feeds blocks of random lengths, whose counts number the samples. */
  private static List<SampleBlock> cut(Chunker chunker, long start, int samples) {
    Random random = new Random(1);
    List<SampleBlock> chunks = new ArrayList<>();
    for (int from = 0; from < samples; ) {
      int to = Math.min(samples, from + 1 + random.nextInt(300));
      int[] counts = IntStream.range(from, to).toArray();
      chunker.add(SampleBlock.ofCounts(start + from, 0, to - from, counts), chunks::add);
      from = to;
    }
    return chunks;
  }

  private static Layout layout(double rate) {
    return new Layout(rate, List.of(Channel.unlimited("E", null, 1)));
  }
}
