/**
 * Measures a running pipeline, for Prometheus and for {@code affect status}. It watches from
 * outside, through the topics and the consumer groups.
 */
package org.affectstream.ops.metrics;
