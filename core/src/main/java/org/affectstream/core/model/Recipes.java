package org.affectstream.core.model;

import java.util.List;
import org.affectstream.core.base.Names;
import org.affectstream.core.classifier.FeatureSelection;
import org.affectstream.core.classifier.Logistic;
import org.affectstream.core.classifier.NaiveBayes;
import org.affectstream.core.recipe.AlphaAsymmetry;
import org.affectstream.core.recipe.Asp;
import org.affectstream.core.recipe.AspFilters;
import org.affectstream.core.recipe.BandPower;
import org.affectstream.core.recipe.Fbcsp;
import org.affectstream.core.recipe.FrontalAsymmetry;
import org.affectstream.core.recipe.PairRatios;
import org.affectstream.core.recipe.Pca;
import org.affectstream.core.recipe.RecipeKind;
import org.affectstream.core.recipe.SpatialFilters;
import org.affectstream.core.recipe.Tangent;
import org.affectstream.core.recipe.WaveletAsymmetry;
import org.affectstream.core.recipe.fghanet.FgHaNet;
import org.affectstream.core.recipe.fghanet.FgHaNetExtractor;

/** The recipes that there are. A new one takes one file and one entry here. */
public final class Recipes {
  public static final List<RecipeKind> ALL =
      List.of(
          new RecipeKind(
              "fbcsp",
              "filter bank and common spatial patterns (Apicella et al. 2021)",
              Fbcsp.DEFAULTS,
              SpatialFilters.class),
          new RecipeKind(
              "tangent",
              "band covariances in the tangent space at the baseline",
              Tangent.DEFAULTS,
              Tangent.Entries.class,
              new Logistic(0.01, 0, true),
              FeatureSelection.NONE),
          new RecipeKind(
              "band-power",
              "log power of each site in each band",
              BandPower.DEFAULTS,
              BandPower.Powers.class),
          new RecipeKind(
              "pca", "filter bank and principal components", Pca.DEFAULTS, SpatialFilters.class),
          new RecipeKind(
              "alpha-asymmetry",
              "frontal alpha power, left over right",
              AlphaAsymmetry.DEFAULTS,
              PairRatios.class),
          new RecipeKind(
              "asp",
              "asymmetric spatial patterns and recursive Fisher discriminant (Huang et al. 2012)",
              Asp.DEFAULTS,
              AspFilters.class,
              NaiveBayes.DEFAULTS,
              FeatureSelection.NONE),
          new RecipeKind(
              "frontal-asymmetry",
              "power of five frontal pairs in each band, left over right",
              FrontalAsymmetry.DEFAULTS,
              PairRatios.class),
          new RecipeKind(
              "wavelet-asymmetry",
              "relative wavelet energy, left over right (Mouri et al. 2023)",
              WaveletAsymmetry.DEFAULTS,
              PairRatios.class,
              new Logistic(1, 0.5, false),
              FeatureSelection.byAnovaBelow(0.05)),
          new RecipeKind(
              "fghanet",
              "hemispheric asymmetry network, with its own dense layer (Yan et al. 2025)",
              FgHaNet.DEFAULTS,
              FgHaNetExtractor.class,
              null,
              FeatureSelection.NONE));

  private Recipes() {}

  /** The recipe of that name, in any letter case. */
  public static RecipeKind named(String name) {
    return Names.find(name, ALL, RecipeKind::name, "recipe");
  }

  /** Those that need no classes. */
  public static List<String> namesForNumbers() {
    return ALL.stream()
        .filter(kind -> !kind.defaults().needsClasses())
        .map(RecipeKind::name)
        .toList();
  }

  public static List<String> names() {
    return ALL.stream().map(RecipeKind::name).toList();
  }
}
