/**
 * The columns of each topic in the archive. Samples have a layout of their own, and the other
 * topics follow their Avro schemas.
 */
package org.affectstream.store.table;
