/**
 * Compares the scenes that an audience saw, from the archive. Each session is reduced to one mean
 * for each scene and measure, and the statistics of {@code core.audience} then run over people.
 */
package org.affectstream.analysis.scenes;
