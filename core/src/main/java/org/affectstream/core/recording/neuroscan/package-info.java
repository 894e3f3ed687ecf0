/**
 * Reads Neuroscan's continuous files. Their header does not say how wide a sample is, so that is
 * worked out from the sizes.
 */
package org.affectstream.core.recording.neuroscan;
