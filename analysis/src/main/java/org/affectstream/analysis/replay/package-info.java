/**
 * Sends archived sessions through the real topologies, under topics of their own. It can compare
 * what comes out with the archived results.
 */
package org.affectstream.analysis.replay;
