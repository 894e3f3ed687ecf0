/**
 * The routes for what is stored: published models and archived sessions. The work behind them is in
 * {@code analysis}.
 */
package org.affectstream.web.library;
