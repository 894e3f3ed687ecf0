package org.affectstream.core.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.affectstream.core.recipe.Feature;
import org.affectstream.core.recipe.Figure;
import org.affectstream.core.signal.Band;
import org.affectstream.core.signal.ScalpPoint;
import org.affectstream.core.signal.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScalpMapTest {
  /** Easycap's M1 table, as MNE ships it. Its equator is at 92°, so its angles are 2 % larger. */
  @ParameterizedTest
  @CsvSource({
    "Fp1,92,-18", "Fp2,92,18", "AF4,74,25", "F3,60,-39", "F2,50,22", "F6,75,49", "FC2,32,45",
        "FC5,72,-69", "FT8,92,72",
    "C4,46,90", "T7,92,-90", "CP3,52,-123", "Pz,46,180", "P4,60,141", "PO7,92,-144", "O2,92,162",
        "TP10,115,108", "Iz,115,180"
  })
  void sitesLieWhereACapMakerPutsThem(String name, double polar, double azimuth) {
    double degrees =
        Math.toDegrees(
            ScalpPoint.of(Site.of(name)).distanceTo(ScalpPoint.at(polar * 90 / 92, azimuth)));
    // Makers differ among themselves by this much; neighbouring sites are about 20° apart.
    assertThat(degrees).isLessThan(4);
  }

  @Test
  void everySiteHasAPlaceOnItsOwnSide() {
    for (Site site : allSites()) {
      ScalpPoint point = ScalpPoint.of(site);
      assertThat(point.distanceTo(new ScalpPoint(0, 0, 0)))
          .as("%s", site)
          .isCloseTo(1, within(1e-9));
      Site.Side side =
          point.x() < -0.01
              ? Site.Side.LEFT
              : point.x() > 0.01 ? Site.Side.RIGHT : Site.Side.MIDLINE;
      assertThat(side).as("%s", site).isEqualTo(site.side());
    }
  }

  @Test
  void theSurfacePassesThroughTheValuesAndFadesAwayFromThem() {
    List<Site> sites = Site.listOf("Fp1", "Fp2", "Fz");
    ScalpField field = new ScalpField(sites, new double[] {1, -0.5, 0.8});
    assertThat(sites.stream().mapToDouble(site -> field.at(ScalpPoint.of(site))).toArray())
        .containsExactly(new double[] {1, -0.5, 0.8}, within(1e-4));
    assertThat(field.at(ScalpPoint.of(Site.of("Oz")))).isCloseTo(0, within(0.02));
  }

  @Test
  void aConesContourIsOneCircle() {
    double[][] grid = new double[21][21];
    for (int row = 0; row < grid.length; row++) {
      for (int column = 0; column < grid.length; column++) {
        grid[row][column] = -Math.hypot(row - 10, column - 10);
      }
    }
    List<List<Contours.Point>> outlines = Contours.above(grid, -6.5);
    assertThat(outlines).hasSize(1);
    assertThat(outlines.get(0))
        .allSatisfy(
            p ->
                assertThat(Math.hypot(p.row() - 10, p.column() - 10)).isCloseTo(6.5, within(0.05)));
    assertThat(Contours.above(grid, 1)).isEmpty();
  }

  @Test
  void aPeakOnTheLeftIsDrawnRedOnTheLeft() {
    double[] values =
        Site.HEADSET.stream().mapToDouble(site -> site.name().equals("C3") ? 3 : 0).toArray();
    String svg =
        ScalpMap.of(
                new Figure.ScalpMaps(
                    "", "", "µV", List.of(new Figure.Head("", Site.HEADSET, values))))
            .toString();
    Matcher darkest =
        Pattern.compile("fill=\"" + Palette.diverging(1) + "\" d=\"M([0-9.]+),([0-9.]+)")
            .matcher(svg);
    assertThat(darkest.find()).isTrue();
    assertThat(Double.parseDouble(darkest.group(1))).isBetween(45.0, 70.0);
    assertThat(Double.parseDouble(darkest.group(2))).isBetween(84.0, 104.0);
    assertThat(svg).contains("C3: +3 µV", "−3");
  }

  @Test
  void aRatiosWeightGoesToBothOfItsSites() {
    Feature ratio = new Feature("alpha F3/F4", Band.ALPHA, Site.listOf("F3"), Site.listOf("F4"));
    Feature nowhere = new Feature("component 1", Band.BETA, List.of(), List.of());
    List<Figure.Head> heads =
        new Weights("", List.of(ratio, nowhere), new double[] {0.5, 9}).heads();
    assertThat(heads).extracting(Figure.Head::label).containsExactly("alpha");
    assertThat(heads.get(0).sites()).isEqualTo(Site.listOf("F3", "F4"));
    assertThat(heads.get(0).values()).containsExactly(0.5, -0.5);
  }

  @Test
  void theFiveHighestAndLowestWeightsAreListedButNoZeros() {
    assertThat(
            new Weights("", List.of(), new double[] {1, 2, 3, 4, 5, 6, 0, -1, -2, -3, -4, -5, -6})
                .extremes())
        .containsExactly(5, 4, 3, 2, 1, 8, 9, 10, 11, 12);
    assertThat(new Weights("", List.of(), new double[] {0, -1, 0, 2}).extremes())
        .containsExactly(3, 1);
  }

  private static List<Site> allSites() {
    return Stream.of("N Fp AF F FC FT C T CP TP P PO O I CB A M".split(" "))
        .flatMap(region -> IntStream.rangeClosed(0, 10).mapToObj(n -> region + (n == 0 ? "z" : n)))
        .flatMap(name -> Site.find(name).stream())
        .toList();
  }
}
