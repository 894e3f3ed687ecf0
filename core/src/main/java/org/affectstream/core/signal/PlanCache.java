package org.affectstream.core.signal;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Keeps tables that are costly to build. Senders choose the keys, so it must not grow with them.
 */
public final class PlanCache<K, V> {
  private static final int KEPT = 64;

  private final Map<K, V> plans = new ConcurrentHashMap<>();
  private final Function<K, V> build;

  public PlanCache(Function<K, V> build) {
    this.build = build;
  }

  public V get(K key) {
    V plan = plans.get(key);
    if (plan != null) {
      return plan;
    }
    if (plans.size() >= KEPT) {
      plans.clear();
    }
    return plans.computeIfAbsent(key, build);
  }
}
