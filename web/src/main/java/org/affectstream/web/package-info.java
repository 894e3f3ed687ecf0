/**
 * The web pages and the HTTP API, as one more stage. The pages are plain JavaScript among the
 * resources, and need no build.
 */
package org.affectstream.web;
