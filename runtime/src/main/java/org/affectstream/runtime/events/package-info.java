/**
 * Converts between the Avro events and the types of {@code core}. The stages and the offline
 * commands build their events here, so they cannot differ.
 */
package org.affectstream.runtime.events;
