package org.affectstream.ops.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.affectstream.schemas.avro.SampleChunk;

/** The chunks of a producer that gets everything wrong, on a headset of its own. */
final class FaultyProducer {
  static final String HEADSET = "faulty";

  private FaultyProducer() {}

  /** A session with stray, swapped, wrapped and late chunks, and then a flood of session ids. */
  static List<SampleChunk> chunks(List<SampleChunk> sound, String session, Random random) {
    List<SampleChunk> chunks = new ArrayList<>();
    sound.subList(0, 200).forEach(chunk -> chunks.add(copy(chunk, session)));
    Collections.swap(chunks, 10, 11 + random.nextInt(3));
    chunks.get(30 + random.nextInt(20)).setFirstSample(1L << 31);
    SampleChunk likeAGap = chunks.get(70 + random.nextInt(20));
    likeAGap.setFirstSample(likeAGap.getFirstSample() + Math.round(600 * likeAGap.getRate()));
    likeAGap.setTime(likeAGap.getTime().plusSeconds(600));
    long wrap = chunks.get(160).getFirstSample();
    chunks.subList(160, 170).forEach(chunk -> chunk.setFirstSample(chunk.getFirstSample() - wrap));
    chunks.get(190).setLast(true);
    for (int id = 0; id < 300; id++) {
      chunks.add(copy(sound.get(id), session + "-" + id));
    }
    return chunks;
  }

  private static SampleChunk copy(SampleChunk chunk, String session) {
    return SampleChunk.newBuilder(chunk).setHeadset(HEADSET).setSession(session).build();
  }
}
