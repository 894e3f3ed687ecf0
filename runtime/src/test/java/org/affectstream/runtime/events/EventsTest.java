package org.affectstream.runtime.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.affectstream.core.signal.Layout;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.ChannelInfo;
import org.affectstream.schemas.avro.DeadLetter;
import org.affectstream.schemas.avro.Marker;
import org.affectstream.schemas.avro.MarkerKind;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.kafka.common.serialization.Serde;
import org.junit.jupiter.api.Test;

class EventsTest {
  private static final Instant TIME = Instant.parse("2024-05-01T10:00:00.000123Z");

  @Test
  void jsonIsPlain() {
    Marker marker =
        Marker.newBuilder()
            .setHeadset("h")
            .setKind(MarkerKind.RATING)
            .setTime(TIME)
            .setSample(7L)
            .setValence(Double.NaN)
            .setRatings(Map.of("valence", 2.5, "arousal", 1.0))
            .build();

    assertThat(EventJson.line(marker))
        .startsWith(
            "{\"headset\":\"h\",\"kind\":\"RATING\",\"time\":\"2024-05-01T10:00:00.000123Z\",\"session\":null,\"sample\":7,")
        .contains("\"valence\":null", "\"ratings\":{\"arousal\":1.0,\"valence\":2.5}");
  }

  @Test
  void aDeadLetterFitsOnItsTopicWhateverItHolds() {
    byte[] huge = new byte[5 << 20];
    DeadLetter letter = DeadLetters.of("store", "t", 1, 2, huge, huge, "x".repeat(1 << 20));

    assertThat(letter.getSize()).isEqualTo(huge.length);
    assertThat(
            ClientSettings.offline()
                .serde(Topic.DEAD_LETTERS)
                .serializer()
                .serialize("t", letter)
                .length)
        .isLessThan(1 << 20);
  }

  @Test
  void mixedLayoutsAreEachBuiltOnceAndFollowAChangedChannel() {
    Layout first = Chunks.sessionOf(decodedChunk(1)).layout();
    Layout second = Chunks.sessionOf(decodedChunk(2)).layout();
    assertThat(Chunks.sessionOf(decodedChunk(1)).layout()).isSameAs(first);
    assertThat(Chunks.sessionOf(decodedChunk(2)).layout()).isSameAs(second);

    SampleChunk changed = decodedChunk(1);
    changed.getChannels().get(0).setScale(3);
    assertThat(Chunks.sessionOf(changed).layout().channels().get(0).scale()).isEqualTo(3);
  }

  private static SampleChunk decodedChunk(double scale) {
    SampleChunk chunk =
        SampleChunk.newBuilder()
            .setHeadset("h")
            .setSession("s")
            .setParticipant("p")
            .setRate(512)
            .setChannels(List.of(ChannelInfo.newBuilder().setLabel("a").setScale(scale).build()))
            .setFirstSample(0)
            .setTime(TIME)
            .setLength(0)
            .build();
    Serde<SampleChunk> serde = ClientSettings.offline().serde(Topic.SAMPLES);
    return serde.deserializer().deserialize("t", serde.serializer().serialize("t", chunk));
  }
}
