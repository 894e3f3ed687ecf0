/**
 * Runs a Kafka Streams topology exactly once, and keeps it running through faults that can pass.
 * Only the stages that use it depend on Streams.
 */
package org.affectstream.runtime.streams;
