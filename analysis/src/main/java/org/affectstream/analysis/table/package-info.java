/**
 * Tidy tables for pandas, R and spreadsheets. {@link org.affectstream.analysis.table.TidyTable}
 * writes any of them as CSV or Parquet, and the other classes give each table its columns.
 */
package org.affectstream.analysis.table;
