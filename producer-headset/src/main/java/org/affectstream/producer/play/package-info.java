/**
 * Plays recordings and simulated people as if they were headsets. Chunks go out when they are due,
 * at any speed.
 */
package org.affectstream.producer.play;
