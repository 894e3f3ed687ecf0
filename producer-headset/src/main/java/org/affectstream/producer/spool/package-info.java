/**
 * Keeps chunks on disk until the broker has them. So neither an outage nor a restart of the
 * producer loses signal.
 */
package org.affectstream.producer.spool;
