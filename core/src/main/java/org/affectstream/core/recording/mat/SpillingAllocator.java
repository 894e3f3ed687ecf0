package org.affectstream.core.recording.mat;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.BufferAllocator;

/**
 * Room for one MAT variable. What passes a modest share of the heap goes to a mapped temporary
 * file, since DREAMER is one variable of gigabytes.
 */
final class SpillingAllocator implements BufferAllocator, Closeable {
  private static final long HEAP_BYTES = Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 8);
  private static final int SMALL_BYTES = 1 << 12;
  private static final long LARGEST_VARIABLE_BYTES = 4L << 30;

  /** Deflate cannot shrink anything by more than this. */
  private static final int BEST_COMPRESSION = 1032;

  private final long most;
  private long allocated;
  private long spilled;
  private @Nullable FileChannel spill;

  SpillingAllocator(long fileBytes) {
    this.most = Math.min(LARGEST_VARIABLE_BYTES, fileBytes * BEST_COMPRESSION);
  }

  @Override
  public ByteBuffer allocate(int bytes) {
    allocated += bytes;
    if (bytes < 0 || allocated > most) {
      throw new IllegalArgumentException(
          "a variable claims more than the file can hold, or than the limit of 4 GiB");
    }
    if (allocated <= HEAP_BYTES || bytes <= SMALL_BYTES) {
      return ByteBuffer.allocate(bytes);
    }
    try {
      if (spill == null) {
        spill =
            FileChannel.open(
                Files.createTempFile("affect", ".mat"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      spilled += bytes;
      return spill.map(FileChannel.MapMode.READ_WRITE, spilled - bytes, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("no room for a temporary file: " + e.getMessage(), e);
    }
  }

  @Override
  public void release(ByteBuffer buffer) {}

  /** The buffers stay valid until they are collected. */
  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }
}
