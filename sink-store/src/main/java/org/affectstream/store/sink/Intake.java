package org.affectstream.store.sink;

import java.util.function.Supplier;
import org.affectstream.store.folder.Ledger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of a topic's records are stored. What it must remember for that is in the ledger.
 *
 * @param <R> a record as it is written
 */
interface Intake<R> {
  /**
   * How many times the session rule's silence an entry stays in the ledger. Expiry goes by the
   * records' timestamps, so this only frees room, and leaves a store that lags its entries.
   */
  int SILENCES_KEPT = 7;

  /** A checked record, in the form that is cheapest to keep until its file is written. */
  record Held<R>(String session, Supplier<R> record) {}

  /** Forgets what is not in the ledger. */
  void startFrom(Ledger ledger, String topicId);

  /** Null for a record that is not to be stored. It throws for one that needs a dead letter. */
  @Nullable Held<R> admit(ConsumerRecord<byte[], byte[]> record);

  /** The ledger, with what has been learnt since {@link #startFrom}. */
  Ledger update(Ledger ledger);
}
