/**
 * Verifies and compacts an archive, and erases a person from it. Each of these can be interrupted
 * and run again.
 */
package org.affectstream.store.upkeep;
