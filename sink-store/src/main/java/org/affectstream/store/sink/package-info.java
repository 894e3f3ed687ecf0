/**
 * The loop that takes records from the topics and writes them in batches. Its position is kept in
 * the ledger, with the files.
 */
package org.affectstream.store.sink;
