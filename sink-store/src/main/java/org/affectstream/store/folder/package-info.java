/**
 * The archive's folders, and the ledger of each topic. A file counts only once the ledger names it,
 * so a crash never doubles a record.
 */
package org.affectstream.store.folder;
