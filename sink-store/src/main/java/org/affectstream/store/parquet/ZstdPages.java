package org.affectstream.store.parquet;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDecompressCtx;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Compresses pages with the library that Kafka brings; Parquet's own codecs need Hadoop. */
final class ZstdPages implements BytesInputCompressor {
  /** Higher levels find next to nothing more in delta-coded signal. */
  private static final int LEVEL = 1;

  /** Making a context takes longer than a small page does. They hold native memory until closed. */
  private static final BlockingQueue<ZstdDecompressCtx> IDLE = new ArrayBlockingQueue<>(16);

  // Outside the heap: native code that holds a Java array keeps every thread from collecting.
  private ByteBuffer plain = ByteBuffer.allocateDirect(0);
  private ByteBuffer packed = ByteBuffer.allocateDirect(0);

  private final OutputStream intoPlain =
      new OutputStream() {
        @Override
        public void write(int value) {
          plain.put((byte) value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
          plain.put(bytes, offset, length);
        }
      };

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    int size = Math.toIntExact(page.size());
    if (plain.capacity() <= size) {
      plain = ByteBuffer.allocateDirect(size + size / 2 + 1);
      packed = ByteBuffer.allocateDirect(Math.toIntExact(Zstd.compressBound(plain.capacity())));
    }
    plain.clear();
    page.writeAllTo(intoPlain);
    plain.flip();
    byte[] compressed = new byte[Zstd.compress(packed.clear(), plain, LEVEL)];
    packed.get(0, compressed);
    return BytesInput.from(compressed);
  }

  static BytesInput expand(byte[] compressed, int size) {
    // A page's header is not covered by its checksum, so its size is checked before it is used.
    if (Zstd.getFrameContentSize(compressed) != size) {
      throw new IllegalArgumentException("a page's size does not match its header");
    }
    return BytesInput.from(decompress(compressed, size));
  }

  private static byte[] decompress(byte[] compressed, int size) {
    ZstdDecompressCtx context = Objects.requireNonNullElseGet(IDLE.poll(), ZstdDecompressCtx::new);
    try {
      return context.decompress(compressed, size);
    } finally {
      if (!IDLE.offer(context)) {
        context.close();
      }
    }
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.ZSTD;
  }

  @Override
  public void release() {}
}
