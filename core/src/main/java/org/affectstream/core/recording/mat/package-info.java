/**
 * Reads MATLAB files: bare matrices, and EEGLAB's sets. A large matrix goes to a temporary file,
 * not into memory.
 */
package org.affectstream.core.recording.mat;
