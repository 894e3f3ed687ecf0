/**
 * Gives an archived session back as chunks, or as a recording. Only the files and pages that hold
 * the wanted stretch are read.
 */
package org.affectstream.store.session;
