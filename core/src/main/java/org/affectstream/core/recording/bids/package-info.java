/**
 * The files that BIDS keeps beside a recording: its events, its list of channels and its
 * description. They are read with the recording, whatever its format.
 */
package org.affectstream.core.recording.bids;
