package org.affectstream.schemas;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;

/** Arrays as the lists that the generated records hold, and back, without copying where it can. */
public final class Numbers {
  private Numbers() {}

  /** A read-only view. */
  public static List<Integer> listOf(int[] numbers) {
    return new IntView(numbers);
  }

  /** A read-only view. */
  public static List<Double> listOf(double[] numbers) {
    return new DoubleView(numbers);
  }

  /** May be the array behind the list: do not change it. */
  public static int[] ints(List<Integer> list) {
    if (list instanceof IntView view) {
      return view.numbers;
    }
    int[] numbers = new int[list.size()];
    Arrays.setAll(numbers, list::get);
    return numbers;
  }

  /** May be the array behind the list: do not change it. */
  public static double[] doubles(List<Double> list) {
    if (list instanceof DoubleView view) {
      return view.numbers;
    }
    double[] numbers = new double[list.size()];
    Arrays.setAll(numbers, list::get);
    return numbers;
  }

  private static final class IntView extends AbstractList<Integer> implements RandomAccess {
    private final int[] numbers;

    IntView(int[] numbers) {
      this.numbers = numbers;
    }

    @Override
    public Integer get(int index) {
      return numbers[index];
    }

    @Override
    public int size() {
      return numbers.length;
    }
  }

  private static final class DoubleView extends AbstractList<Double> implements RandomAccess {
    private final double[] numbers;

    DoubleView(double[] numbers) {
      this.numbers = numbers;
    }

    @Override
    public Double get(int index) {
      return numbers[index];
    }

    @Override
    public int size() {
      return numbers.length;
    }
  }
}
