/**
 * Talks to a board: sets it up, reads it and stops it. Each board is one protocol, listed in {@code
 * Protocols}.
 */
package org.affectstream.producer.device;
