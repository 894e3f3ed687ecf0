package org.affectstream.store.parquet;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Compresses pages with the library that Kafka brings; Parquet's own codecs need Hadoop. */
final class ZstdPages implements BytesInputCompressor {
  /** Higher levels find next to nothing more in delta-coded signal. */
  private static final int LEVEL = 1;

  @Override
  public BytesInput compress(BytesInput page) throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream(Math.toIntExact(page.size()));
    page.writeAllTo(plain);
    return BytesInput.from(Zstd.compress(plain.toByteArray(), LEVEL));
  }

  static BytesInput expand(byte[] compressed, int size) {
    // A page's header is not covered by its checksum, so its size is checked before it is used.
    if (Zstd.getFrameContentSize(compressed) != size) {
      throw new IllegalArgumentException("a page's size does not match its header");
    }
    return BytesInput.from(Zstd.decompress(compressed, size));
  }

  @Override
  public CompressionCodecName getCodecName() {
    return CompressionCodecName.ZSTD;
  }

  @Override
  public void release() {}
}
