/**
 * Reads and writes Parquet files without Hadoop. Encoding the pages is still the Parquet library's
 * work.
 */
package org.affectstream.store.parquet;
