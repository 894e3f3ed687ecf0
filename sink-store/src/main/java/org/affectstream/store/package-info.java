/**
 * The Parquet archive of every topic. {@code StoreStage} writes it, and {@code Archive} reads it
 * back as sessions and studies.
 */
package org.affectstream.store;
