package org.affectstream.core.classifier;

import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;

/**
 * Stands for a classifier that was trained elsewhere, and so cannot be fitted here.
 *
 * @param file the name of the ONNX file, without its folder
 * @param hash of the graph and the way it is read, which tells two imports of one name apart
 */
public record Imported(String file, String hash) implements Classifier {
  @Override
  public Predictor fit(Examples examples, long seed, Feedback feedback) {
    throw new InputException(file + " was imported, so it cannot be fitted again here");
  }

  @Override
  public List<Classifier> candidates(long seed) {
    return List.of(this);
  }
}
