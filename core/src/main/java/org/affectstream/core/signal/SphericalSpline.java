package org.affectstream.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.affectstream.core.math.Matrices;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Fills in sites from the others, by spherical splines (Perrin et al. 1989,
 * doi:10.1016/0013-4694(89)90180-6). The stiffness, the number of terms and the ridge are MNE's.
 */
public final class SphericalSpline {
  private static final int TERMS = 50;
  private static final double RIDGE = 1e-5;

  /** The sites that a spline passes through, and the one that it fills. */
  private record Job(List<Site> known, Site wanted) {}

  private static final PlanCache<Job, double[]> WEIGHTS = new PlanCache<>(SphericalSpline::solve);

  private SphericalSpline() {}

  /** The window with those channels made from the rest, which must be usable and have sites. */
  public static Window fill(Window window, BitSet channels) {
    if (channels.isEmpty()) {
      return window;
    }
    List<Trace> traces = new ArrayList<>(window.traces());
    List<Trace> known =
        IntStream.range(0, traces.size())
            .filter(c -> !channels.get(c))
            .mapToObj(traces::get)
            .toList();
    List<Site> knownSites = known.stream().map(SphericalSpline::siteOf).toList();
    for (int channel : channels.stream().toArray()) {
      double[] weights = WEIGHTS.get(new Job(knownSites, siteOf(traces.get(channel))));
      double[] microvolts = new double[window.length()];
      for (int k = 0; k < known.size(); k++) {
        Matrices.addScaled(microvolts, weights[k], known.get(k).microvolts());
      }
      traces.set(channel, traces.get(channel).filledWith(microvolts));
    }
    return new Window(window.firstSample(), window.rate(), traces);
  }

  /** Shape [known sites], summing to 1. The last row and column carry that constraint. */
  private static double[] solve(Job job) {
    int count = job.known().size();
    DMatrixRMaj system = new DMatrixRMaj(count + 1, count + 1);
    DMatrixRMaj wanted = new DMatrixRMaj(count + 1, 1);
    List<ScalpPoint> points = job.known().stream().map(ScalpPoint::of).toList();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        system.set(i, j, kernel(points.get(i), points.get(j)) + (i == j ? RIDGE : 0));
      }
      system.set(i, count, 1);
      system.set(count, i, 1);
      wanted.set(i, kernel(points.get(i), ScalpPoint.of(job.wanted())));
    }
    wanted.set(count, 1);
    DMatrixRMaj weights = new DMatrixRMaj(count + 1, 1);
    if (!CommonOps_DDRM.solve(system, wanted, weights)) {
      throw new IllegalStateException("no spline passes through " + Site.join(job.known()));
    }
    return Arrays.copyOf(weights.data, count);
  }

  /** The sum over n of (2n + 1) / (n (n + 1))⁴ times Legendre's polynomial, over 4π. */
  private static double kernel(ScalpPoint a, ScalpPoint b) {
    double cosine = a.x() * b.x() + a.y() * b.y() + a.z() * b.z();
    double previous = 1;
    double legendre = cosine;
    double sum = 0;
    for (int n = 1; n <= TERMS; n++) {
      double squared = (double) n * n * (n + 1) * (n + 1);
      sum += (2 * n + 1) * legendre / (squared * squared);
      double next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
      previous = legendre;
      legendre = next;
    }
    return sum / (4 * Math.PI);
  }

  private static Site siteOf(Trace trace) {
    return Objects.requireNonNull(trace.channel().site());
  }
}
