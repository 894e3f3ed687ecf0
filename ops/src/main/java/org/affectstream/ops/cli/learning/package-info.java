/** The commands that train, evaluate and compare models. None needs a broker. */
package org.affectstream.ops.cli.learning;
