/**
 * The client library: topics, client settings, and the serde for Confluent's wire format. An app
 * that reads results needs nothing else.
 */
package org.affectstream.schemas;
