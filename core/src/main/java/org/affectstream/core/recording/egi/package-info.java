/**
 * EGI's simple binary files, as Net Station exports them. Each event code is a signal of its own
 * beside the EEG.
 */
package org.affectstream.core.recording.egi;
