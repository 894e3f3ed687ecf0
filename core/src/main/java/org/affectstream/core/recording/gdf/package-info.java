/**
 * The General Data Format, versions 1 and 2, as BioSig and OpenViBE write it. It has records like
 * EDF, a binary header, and a table of events at the end.
 */
package org.affectstream.core.recording.gdf;
