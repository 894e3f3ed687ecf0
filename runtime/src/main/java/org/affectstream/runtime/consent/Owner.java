package org.affectstream.runtime.consent;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.affectstream.schemas.avro.DeadLetter;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Whose a chunk or a result is. */
public record Owner(String headset, String session, String participant) {
  /** A zero and the schema's id come before the Avro in a record's value. */
  private static final int WIRE_HEADER_BYTES = 5;

  /** Empty for an event that is about no one session, and for a dead letter that shows none. */
  public static Optional<Owner> of(SpecificRecord event) {
    if (event instanceof DeadLetter letter) {
      return Optional.ofNullable(letter.getValue()).flatMap(Owner::ofValue);
    }
    return field(event, "headset") instanceof String headset
            && field(event, "session") instanceof String session
            && field(event, "participant") instanceof String participant
        ? Optional.of(new Owner(headset, session, participant))
        : Optional.empty();
  }

  /** Chunks and results start with these three ids, however they go on. */
  public static Optional<Owner> ofValue(ByteBuffer value) {
    if (value.remaining() <= WIRE_HEADER_BYTES) {
      return Optional.empty();
    }
    byte[] avro = new byte[Math.min(value.remaining() - WIRE_HEADER_BYTES, 16 << 10)];
    value.get(value.position() + WIRE_HEADER_BYTES, avro);
    try {
      Decoder in = DecoderFactory.get().binaryDecoder(avro, null);
      return Optional.of(new Owner(readId(in, avro), readId(in, avro), readId(in, avro)));
    } catch (IOException notAvro) {
      return Optional.empty();
    }
  }

  static @Nullable Object field(SpecificRecord event, String name) {
    Schema.Field field = event.getSchema().getField(name);
    return field == null ? null : event.get(field.pos());
  }

  private static String readId(Decoder in, byte[] all) throws IOException {
    long length = in.readLong();
    if (length < 0 || length > all.length) {
      throw new IOException("no id has " + length + " bytes");
    }
    byte[] id = new byte[(int) length];
    in.readFixed(id);
    return new String(id, StandardCharsets.UTF_8);
  }
}
