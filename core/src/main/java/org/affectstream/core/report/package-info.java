/**
 * Draws results as one HTML page with inline pictures. A page has no script and loads nothing, and
 * users' text is always escaped.
 */
package org.affectstream.core.report;
