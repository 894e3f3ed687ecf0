package org.affectstream.classify;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.affectstream.core.model.RunningMean;
import org.affectstream.runtime.consent.Withdrawals;
import org.affectstream.schemas.avro.FeaturesEvent;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The smoothed probabilities of each session and model, committed with the results that they gave.
 * The store's name carries the version of this layout.
 */
final class RunningMeans {
  /** The one other key in the store, which belongs to AnsweredRecords. */
  static final String ANSWERED_KEY = "answered";

  /** The time of the last change in ms, then the mean's seconds and weight; its values follow. */
  private static final int HEAD_BYTES = Long.BYTES + 2 * Double.BYTES;

  private final KeyValueStore<String, byte[]> store;
  private Withdrawals applied = Withdrawals.NONE;

  RunningMeans(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  @Nullable RunningMean before(FeaturesEvent event) {
    byte[] stored = store.get(key(event));
    if (stored == null) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(stored).position(Long.BYTES);
    double seconds = in.getDouble();
    double weight = in.getDouble();
    double[] values = new double[in.remaining() / Double.BYTES];
    in.asDoubleBuffer().get(values);
    return new RunningMean(seconds, weight, values);
  }

  void put(FeaturesEvent event, RunningMean mean, long nowMillis) {
    ByteBuffer out = ByteBuffer.allocate(HEAD_BYTES + Double.BYTES * mean.values().length);
    out.putLong(nowMillis).putDouble(mean.seconds()).putDouble(mean.weight());
    out.asDoubleBuffer().put(mean.values());
    store.put(key(event), out.array());
  }

  void forgetUnchangedSince(long millis) {
    forget(entry -> ByteBuffer.wrap(entry.value).getLong() < millis);
  }

  /** Drops the means of people who have been forgotten since the last call. */
  void forgetWithdrawn(Withdrawals withdrawals) {
    if (!withdrawals.all().equals(applied.all())) {
      forget(
          entry -> {
            String[] ids = entry.key.split("\n", -1);
            return withdrawals.includeSession(ids[0], ids[1]);
          });
      applied = withdrawals;
    }
  }

  private void forget(Predicate<KeyValue<String, byte[]>> unwanted) {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> entries = store.all()) {
      entries.forEachRemaining(
          entry -> {
            if (!entry.key.equals(ANSWERED_KEY) && unwanted.test(entry)) {
              keys.add(entry.key);
            }
          });
    }
    keys.forEach(store::delete);
  }

  /** No id may hold a control character, so the parts cannot run together. */
  private static String key(FeaturesEvent event) {
    return event.getHeadset() + '\n' + event.getSession() + '\n' + event.getModel();
  }
}
