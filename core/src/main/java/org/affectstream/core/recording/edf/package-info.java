/** Reads EDF and BDF, with their annotations. A discontinuous file gives gaps. */
package org.affectstream.core.recording.edf;
