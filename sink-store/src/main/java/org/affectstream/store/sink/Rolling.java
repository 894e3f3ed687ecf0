package org.affectstream.store.sink;

import java.time.Duration;
import org.affectstream.schemas.ClientSettings;
import org.affectstream.schemas.Topic;

/**
 * When the records held in memory become a file.
 *
 * @param bytes at this many bytes of samples, as on the topic. Events are slower to write, so their
 *     files roll at a sixth of it
 * @param age when the oldest has been held this long
 */
public record Rolling(long bytes, Duration age) {
  public static final String MEGABYTES = "affect.archive.roll.megabytes";
  public static final String SECONDS = "affect.archive.roll.seconds";

  /** What the user's properties say, or 48 MB and 30 s. */
  public static Rolling of(ClientSettings settings) {
    return new Rolling(
        (long) settings.positive(MEGABYTES, 48) << 20,
        Duration.ofSeconds(settings.positive(SECONDS, 30)));
  }

  long bytesOf(Topic<?> topic) {
    return topic.equals(Topic.SAMPLES) ? bytes : bytes / 6;
  }
}
