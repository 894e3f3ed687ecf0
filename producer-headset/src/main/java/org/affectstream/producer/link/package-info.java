/**
 * Carries bytes to and from a device, over a serial port or TCP. It knows nothing of what they
 * mean.
 */
package org.affectstream.producer.link;
