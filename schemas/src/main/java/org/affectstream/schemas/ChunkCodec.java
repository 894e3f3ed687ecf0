package org.affectstream.schemas;

import java.util.List;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.jspecify.annotations.Nullable;

/**
 * Avro's binary form of {@link SampleChunk}, read and written directly, for chunks of our own
 * schema.
 *
 * <p>Chunks are nearly all of the traffic, and Avro's general reader boxes every sample. This gives
 * the same bytes and the same records (a test holds it to that), and is only a short cut: at
 * anything unusual it gives up, and the general code takes the record or says what is wrong with
 * it.
 */
final class ChunkCodec {
  private static final String ROOM = "room";

  private ChunkCodec() {}

  /** Whether the schema is ours, or that of the first release, which has no room at its end. */
  static boolean reads(Schema written) {
    Schema own = SampleChunk.getClassSchema();
    List<Schema.Field> fields =
        own.getFields().stream()
            .filter(field -> hasRoom(written) || !field.name().equals(ROOM))
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    Schema expected = Schema.createRecord(own.getName(), null, own.getNamespace(), false, fields);
    return SchemaNormalization.toParsingForm(written)
        .equals(SchemaNormalization.toParsingForm(expected));
  }

  static boolean hasRoom(Schema written) {
    return written.getType() == Schema.Type.RECORD && written.getField(ROOM) != null;
  }

  /** Null unless the bytes, from {@code start} to their end, are a plainly encoded chunk. */
  static @Nullable SampleChunk decode(byte[] bytes, int start, boolean hasRoom) {
    AvroBytes in = new AvroBytes(bytes, start);
    try {
      SampleChunk chunk = new SampleChunk();
      chunk.setHeadset(in.readString());
      chunk.setSession(in.readString());
      chunk.setParticipant(in.readString());
      chunk.setSimulated(in.readBoolean());
      chunk.setRate(in.readDouble());
      chunk.setMains(in.readDouble());
      chunk.setChannels(EncodedChannels.read(in));
      chunk.setFirstSample(in.readLong());
      chunk.setTime(Times.instant(in.readLong()));
      chunk.setLength(in.readInt());
      chunk.setCounts(Numbers.listOf(in.readInts()));
      chunk.setValues(Numbers.listOf(in.readDoubles()));
      chunk.setLeadOff(in.readList(in::readBoolean));
      chunk.setLast(in.readBoolean());
      chunk.setRoom(hasRoom && in.readPresent() ? in.readString() : null);
      return in.position() == bytes.length ? chunk : null;
    } catch (IndexOutOfBoundsException unusual) {
      return null;
    }
  }

  static void encode(SampleChunk chunk, AvroBytes out) {
    out.writeString(chunk.getHeadset());
    out.writeString(chunk.getSession());
    out.writeString(chunk.getParticipant());
    out.writeBoolean(chunk.getSimulated());
    out.writeDouble(chunk.getRate());
    out.writeDouble(chunk.getMains());
    EncodedChannels.write(chunk.getChannels(), out);
    out.writeLong(chunk.getFirstSample());
    out.writeLong(Times.micros(chunk.getTime()));
    out.writeLong(chunk.getLength());
    out.writeInts(Numbers.ints(chunk.getCounts()));
    out.writeDoubles(Numbers.doubles(chunk.getValues()));
    out.writeList(chunk.getLeadOff(), out::writeBoolean);
    out.writeBoolean(chunk.getLast());
    out.writeOptional(chunk.getRoom(), out::writeString);
  }
}
