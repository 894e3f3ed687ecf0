/**
 * What several commands share: the terminal, common flags and the handling of Ctrl-C. It uses no
 * command.
 */
package org.affectstream.ops.cli.common;
