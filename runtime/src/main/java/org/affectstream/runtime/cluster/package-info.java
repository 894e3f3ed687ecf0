/**
 * Reaches a cluster, sets up its topics, and reads how far the stages have come. Failures come back
 * in plain words.
 */
package org.affectstream.runtime.cluster;
