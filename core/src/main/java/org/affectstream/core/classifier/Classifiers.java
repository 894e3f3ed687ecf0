package org.affectstream.core.classifier;

import java.util.List;
import org.affectstream.core.base.Names;

/** The classifiers that {@code --classifier} offers. A new one takes one line here. */
public final class Classifiers {
  public static final List<ClassifierKind> ALL =
      List.of(
          new ClassifierKind(
              "lda",
              "discriminant analysis with shrinkage: linear, quadratic or diagonal",
              Discriminant.DEFAULTS,
              DiscriminantPredictor.class),
          new ClassifierKind(
              "naive-bayes",
              "an independent Gaussian for each feature and class",
              NaiveBayes.DEFAULTS,
              QuadraticPredictor.class),
          new ClassifierKind(
              "logistic",
              "logistic regression, one class against the rest: L2 or elastic net",
              Logistic.DEFAULTS,
              LogisticPredictor.class),
          new ClassifierKind(
              "knn",
              "a vote among the nearest training windows",
              Neighbours.DEFAULTS,
              NeighboursPredictor.class),
          new ClassifierKind(
              "svm",
              "support vector machine: Gaussian, linear or polynomial",
              Svm.DEFAULTS,
              SvmPredictor.class),
          new ClassifierKind(
              "mlp", "neural network with one hidden layer", Mlp.DEFAULTS, MlpPredictor.class),
          new ClassifierKind("forest", "random forest", Forest.DEFAULTS, ForestPredictor.class));

  /** A model file may hold this kind too, but nothing here can fit it. */
  public static final ClassifierKind IMPORTED =
      new ClassifierKind("onnx", "trained elsewhere", new Imported("", ""), OnnxPredictor.class);

  private Classifiers() {}

  /** As {@link #named}, for a name in a model file. */
  public static ClassifierKind stored(String name) {
    return name.equals(IMPORTED.name()) ? IMPORTED : named(name);
  }

  /**
   * The kind with this name, in any letter case; an unknown name is refused with the valid ones.
   */
  public static ClassifierKind named(String name) {
    return Names.find(name, ALL, ClassifierKind::name, "classifier");
  }

  /** The kind of which these are settings. */
  public static ClassifierKind kindOf(Classifier settings) {
    return ALL.stream()
        .filter(kind -> kind.defaults().getClass().equals(settings.getClass()))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("not a listed classifier: " + settings));
  }
}
