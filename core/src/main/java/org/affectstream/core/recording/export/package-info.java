/** Writes recordings as EDF, BDF, CSV and BIDS. A file appears whole or not at all. */
package org.affectstream.core.recording.export;
