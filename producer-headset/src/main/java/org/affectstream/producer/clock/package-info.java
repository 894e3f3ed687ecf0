/**
 * Relates a device's sample count to the computer's clock. That is how lost samples and a wrong
 * rate are noticed.
 */
package org.affectstream.producer.clock;
