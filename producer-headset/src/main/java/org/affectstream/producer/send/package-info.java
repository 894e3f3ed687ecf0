/**
 * Turns a session's blocks into chunks, and hands them to Kafka in order. An outlet is either the
 * broker or a spool in front of it.
 */
package org.affectstream.producer.send;
