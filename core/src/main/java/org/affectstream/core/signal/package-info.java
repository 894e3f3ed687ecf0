/**
 * Sites, blocks of samples, windows and their spectra. It also judges each window's quality, and
 * finds the baseline.
 */
package org.affectstream.core.signal;
