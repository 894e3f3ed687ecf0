/**
 * What every recording offers, whatever its format: a layout, blocks of samples, markers and gaps.
 * Recordings are streamed, so their length does not bound memory.
 */
package org.affectstream.core.recording;
