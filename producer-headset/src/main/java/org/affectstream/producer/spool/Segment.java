package org.affectstream.producer.spool;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.zip.CRC32C;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.EventCodec;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.SampleChunk;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/**
 * One file of a spool: "AFSP", a 32-bit version, then entries. An entry is its length, its CRC-32C
 * and its bytes. The first holds the Avro schema of the others, which are a chunk or a marker each,
 * so no registry is needed to write or read them.
 *
 * <p>The streams are those of java.io, as an interrupt would close a channel.
 */
final class Segment {
  static final String SUFFIX = ".spool";
  static final int VERSION = 1;

  private static final int MAGIC = 0x41465350;
  private static final int PREFIX_BYTES = 2 * Integer.BYTES;
  private static final Schema SCHEMA =
      Schema.createUnion(Topic.SAMPLES.schema(), Topic.MARKERS.schema());
  private static final SpecificDatumWriter<SpecificRecord> AVRO = new SpecificDatumWriter<>(SCHEMA);

  private static final EventCodec CHUNKS =
      EventCodec.of(Topic.SAMPLES, Topic.SAMPLES.schema()).orElseThrow();

  /** A union's value starts with the number of its branch. */
  private static final byte[] CHUNK_BRANCH = {0};

  private Segment() {}

  static byte[] entryOf(SpecificRecord event) {
    byte[] chunk = event instanceof SampleChunk ? CHUNKS.encode(CHUNK_BRANCH, event) : null;
    if (chunk != null) {
      return framed(chunk);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(2048);
    try {
      Encoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
      AVRO.write(event, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return framed(bytes.toByteArray());
  }

  /** Makes the file, and writes its head. */
  static FileOutputStream create(Path file) throws IOException {
    byte[] schema = framed(SCHEMA.toString().getBytes(StandardCharsets.UTF_8));
    FileOutputStream out = new FileOutputStream(file.toFile());
    try {
      out.write(
          ByteBuffer.allocate(PREFIX_BYTES + schema.length)
              .putInt(MAGIC)
              .putInt(VERSION)
              .put(schema)
              .array());
      return out;
    } catch (IOException e) {
      out.close();
      throw e;
    }
  }

  private static byte[] framed(byte[] content) {
    return ByteBuffer.allocate(PREFIX_BYTES + content.length)
        .putInt(content.length)
        .putInt(checksum(content))
        .put(content)
        .array();
  }

  private static int checksum(byte[] content) {
    CRC32C crc = new CRC32C();
    crc.update(content);
    return (int) crc.getValue();
  }

  /** Reads a file's events in order. An {@link EOFException} means that it was cut short. */
  static final class Reader implements AutoCloseable {
    private final DataInputStream in;
    private final SpecificDatumReader<SpecificRecord> avro;
    private final boolean ownSchema;
    private long offset = PREFIX_BYTES;

    Reader(Path file) throws IOException {
      in =
          new DataInputStream(new BufferedInputStream(new FileInputStream(file.toFile()), 1 << 16));
      try {
        checkVersion(file);
        Schema written = new Schema.Parser().parse(new String(entry(), StandardCharsets.UTF_8));
        avro = new SpecificDatumReader<>(written, SCHEMA);
        ownSchema = written.equals(SCHEMA);
      } catch (IOException | RuntimeException e) {
        in.close();
        throw e;
      }
    }

    /** Where the next entry starts. */
    long offset() {
      return offset;
    }

    void skipTo(long entryStart) throws IOException {
      if (entryStart > offset) {
        in.skipNBytes(entryStart - offset);
        offset = entryStart;
      }
    }

    SpecificRecord next() throws IOException {
      byte[] content = entry();
      SpecificRecord chunk =
          ownSchema && content[0] == CHUNK_BRANCH[0]
              ? CHUNKS.decode(content, CHUNK_BRANCH.length)
              : null;
      try {
        return chunk != null
            ? chunk
            : avro.read(null, DecoderFactory.get().binaryDecoder(content, null));
      } catch (AvroRuntimeException e) {
        throw new IOException("an entry cannot be read: " + e.getMessage(), e);
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        // It was only read.
      }
    }

    private void checkVersion(Path file) throws IOException {
      if (in.readInt() != MAGIC) {
        throw new IOException("it is not a spool file");
      }
      int version = in.readInt();
      if (version > VERSION) {
        throw new InputException(
            file
                + ": has spool format "
                + version
                + ", and this release reads up to "
                + VERSION
                + "; send it with a newer release, or give another --spool");
      }
    }

    private byte[] entry() throws IOException {
      int length = in.readInt();
      int expected = in.readInt();
      if (length < 1 || length > ClientSettings.RECORD_BYTES) {
        throw new IOException("an entry claims " + length + " bytes");
      }
      byte[] content = new byte[length];
      in.readFully(content);
      if (checksum(content) != expected) {
        throw new IOException("an entry fails its checksum");
      }
      offset += PREFIX_BYTES + length;
      return content;
    }
  }
}
