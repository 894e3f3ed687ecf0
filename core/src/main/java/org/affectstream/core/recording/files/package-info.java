/**
 * Opens a file as a recording, in whichever format it proves to be. The list of formats is in
 * {@code FileSource}.
 */
package org.affectstream.core.recording.files;
