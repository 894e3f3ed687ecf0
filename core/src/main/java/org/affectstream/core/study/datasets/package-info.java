/**
 * Writes study tables for public emotion datasets, as they lie on disk. Each dataset is one class,
 * listed in {@code Datasets}.
 */
package org.affectstream.core.study.datasets;
