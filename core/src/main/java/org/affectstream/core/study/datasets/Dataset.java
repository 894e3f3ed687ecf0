package org.affectstream.core.study.datasets;

import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.study.StudyEntry;

/** A public dataset, as it lies on disk after downloading. */
public interface Dataset {
  /** As the command line spells it. */
  String name();

  /** How many people the whole dataset has. */
  int people();

  /**
   * Its trials and baselines in that folder, with every file's shapes checked. No signal is copied.
   */
  List<StudyEntry> entries(Path folder, Feedback feedback);
}
