/** Reads BrainVision recordings. Each is a header, a marker file and a file of samples. */
package org.affectstream.core.recording.brainvision;
