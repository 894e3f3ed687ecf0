/**
 * A trained model and its file. All that changes a result is in that file, so that the stream, the
 * offline commands and replay agree.
 */
package org.affectstream.core.model;
