package org.affectstream.features;

/**
 * Where and when a record came.
 *
 * @param sentMillis its Kafka timestamp
 * @param nowMillis the time at which it is processed
 */
record Arrival(long offset, long sentMillis, long nowMillis) {}
