/**
 * Errors, limits, JSON and whole-file writes. The client library uses this package, so it must need
 * none of the numeric libraries.
 */
package org.affectstream.core.base;
