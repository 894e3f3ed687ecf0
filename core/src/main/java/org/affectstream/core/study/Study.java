package org.affectstream.core.study;

import java.util.List;

/**
 * Labelled recordings to learn from.
 *
 * @param name for messages and provenance
 * @param rows trials and baselines, in the table's order
 */
public record Study(String name, List<Trial> rows) {
  public Study {
    rows = List.copyOf(rows);
  }

  /** The rows that are not baselines. */
  public List<Trial> trials() {
    return rows.stream().filter(row -> !row.isBaseline()).toList();
  }

  public List<Trial> baselinesOf(String participant) {
    return rows.stream()
        .filter(row -> row.isBaseline() && row.participant().equals(participant))
        .toList();
  }

  public boolean hasBaselines() {
    return rows.stream().anyMatch(Trial::isBaseline);
  }

  /** Those with a trial, in order of first appearance. */
  public List<String> participants() {
    return trials().stream().map(Trial::participant).distinct().toList();
  }

  /** The labels, sorted. */
  public List<String> classes() {
    return trials().stream().map(Trial::label).distinct().sorted().toList();
  }
}
