/**
 * Reads recordings that are tables of text. Each program's export is a dialect that says what its
 * columns hold.
 */
package org.affectstream.core.recording.table;
