/**
 * Lab Streaming Layer: finding streams, reading EEG and markers from them, and publishing numbers.
 * It calls the real liblsl through JNA, and loads that only when LSL is asked for.
 */
package org.affectstream.producer.lsl;
