/**
 * Where the embedded servers listen, and who may connect. They stay on loopback unless the user
 * opens them, which brings in TLS and a password.
 */
package org.affectstream.ops.net;
