/** The commands that look at recordings and write study tables. None needs a broker. */
package org.affectstream.ops.cli.files;
