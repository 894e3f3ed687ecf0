/**
 * Reads text as people really save it, in any common encoding, separator and decimal mark.
 * Recordings, study tables and other lists all go through it.
 */
package org.affectstream.core.recording.text;
