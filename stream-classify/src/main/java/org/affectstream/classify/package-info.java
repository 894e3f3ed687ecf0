/**
 * The stage that turns features into emotion and valence. It keeps each session's smoothed values,
 * and parks events whose model has not yet arrived.
 */
package org.affectstream.classify;
