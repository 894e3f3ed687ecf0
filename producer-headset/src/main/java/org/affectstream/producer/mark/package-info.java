/**
 * Sends markers, and finds the session and sample that each belongs to. It also hears requests for
 * a new session.
 */
package org.affectstream.producer.mark;
