/**
 * A Kafka broker inside our own process, with its data folder. It lets one computer run the
 * pipeline with nothing installed.
 */
package org.affectstream.ops.broker;
