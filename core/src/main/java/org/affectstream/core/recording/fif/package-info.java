/**
 * Raw recordings in FIF, as MNE and Neuromag systems write them. A file is a chain of tags, which
 * nest in blocks; a long recording goes on in further files.
 */
package org.affectstream.core.recording.fif;
