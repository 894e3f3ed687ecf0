package org.affectstream.producer.lsl;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps looking for the streams on the network, until it is closed. Any thread may call. */
public final class Resolver implements AutoCloseable {
  /** Every stream has had the time to answer once. */
  static final Duration FIRST_ANSWERS = Duration.ofMillis(1500);

  static final double FORGET_SECONDS = 5;
  private static final int MOST_STREAMS = 2048;

  private final LibLsl lsl = Lsl.library();
  private @Nullable Pointer handle = lsl.createContinuousResolver(FORGET_SECONDS);

  Resolver() {
    if (handle == null) {
      throw new IllegalStateException("liblsl cannot look for streams; check its lsl_api.cfg");
    }
  }

  /** Looks for a few seconds, and connects to none. */
  public static List<Listing> look() throws InterruptedException {
    try (Resolver resolver = new Resolver()) {
      Thread.sleep(FIRST_ANSWERS.multipliedBy(2).toMillis());
      return resolver.listings();
    }
  }

  /** The streams that have answered lately, by name. */
  List<Listing> listings() {
    List<Listing> listings = new ArrayList<>();
    forEachInfo(info -> listings.add(listingOf(info)));
    listings.sort(Comparator.comparing(Listing::name).thenComparing(Listing::sourceId));
    return listings;
  }

  /** An inlet that is not connected yet. */
  Inlet inlet(Listing stream) throws IOException {
    List<Inlet> made = new ArrayList<>();
    forEachInfo(
        info -> {
          if (lsl.getUid(info).equals(stream.uid())) {
            made.add(new Inlet(info, stream));
          }
        });
    if (made.isEmpty()) {
      throw new IOException(Inlet.GONE);
    }
    return made.get(0);
  }

  @Override
  public synchronized void close() {
    if (handle != null) {
      lsl.destroyContinuousResolver(handle);
      handle = null;
    }
  }

  private synchronized void forEachInfo(Consumer<Pointer> action) {
    Pointer[] infos = new Pointer[MOST_STREAMS];
    int count = handle == null ? 0 : Math.max(0, lsl.resolverResults(handle, infos, infos.length));
    try {
      Arrays.stream(infos, 0, count).forEach(action);
    } finally {
      Arrays.stream(infos, 0, count).forEach(lsl::destroyStreaminfo);
    }
  }

  private Listing listingOf(Pointer info) {
    int format = lsl.getChannelFormat(info);
    return new Listing(
        lsl.getName(info),
        lsl.getType(info),
        lsl.getSourceId(info),
        lsl.getHostname(info),
        lsl.getUid(info),
        lsl.getChannelCount(info),
        lsl.getNominalSrate(info),
        Listing.FORMATS.get(format > 0 && format < Listing.FORMATS.size() ? format : 0));
  }
}
