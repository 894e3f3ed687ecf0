/**
 * Sends the libraries' logs to files, and keeps them off the terminal. Secrets are masked on the
 * way.
 */
package org.affectstream.ops.logging;
