/**
 * Work on the archive: retraining, promotion through the gate, summaries and exports. The command
 * line and the web pages both call it, so that they cannot differ.
 */
package org.affectstream.analysis;
