package org.affectstream.analysis.replay;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Events as JSON in a temporary file, since hours of features would not fit in memory. */
final class SpilledEvents implements AutoCloseable {
  private record Place(long start, int length) {}

  private final Map<WindowId, Place> places = new HashMap<>();
  private @Nullable FileChannel file;

  boolean isEmpty() {
    return places.isEmpty();
  }

  void put(WindowId id, String json) {
    ByteBuffer bytes = ByteBuffer.wrap(json.getBytes(StandardCharsets.UTF_8));
    try {
      FileChannel out = file();
      places.put(id, new Place(out.position(), bytes.remaining()));
      while (bytes.hasRemaining()) {
        out.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Null if there is no such event. */
  @Nullable String remove(WindowId id) {
    Place place = places.remove(id);
    if (place == null) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.allocate(place.length());
    try {
      while (bytes.hasRemaining()) {
        if (file().read(bytes, place.start() + bytes.position()) < 0) {
          throw new IOException("it was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new String(bytes.array(), StandardCharsets.UTF_8);
  }

  Iterable<WindowId> ids() {
    return places.keySet();
  }

  /** Forgets the events, and deletes the file. It can be used again afterwards. */
  @Override
  public void close() {
    places.clear();
    try (FileChannel open = file) {
      file = null;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("affect-replay", ".json"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return file;
  }

  private static UncheckedIOException failure(IOException cause) {
    return new UncheckedIOException(
        "the replay's temporary file cannot be used: " + cause.getMessage(), cause);
  }
}
