/**
 * Reads XDF, the format of Lab Streaming Layer's recorder. The streams' clocks are corrected, so
 * that markers fall on the right samples.
 */
package org.affectstream.core.recording.xdf;
