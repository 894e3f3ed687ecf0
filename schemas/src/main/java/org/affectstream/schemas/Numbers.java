package org.affectstream.schemas;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** Arrays as the lists that the generated records hold, and back, without copying where it can. */
public final class Numbers {
  private Numbers() {}

  /** A read-only view. */
  public static List<Integer> listOf(int[] numbers) {
    return new IntView(numbers);
  }

  /** A view, which makes a copy of its own when it is first changed. */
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
    if (list instanceof DoubleView view && view.changed == null) {
      return view.numbers;
    }
    double[] numbers = new double[list.size()];
    Arrays.setAll(numbers, list::get);
    return numbers;
  }

  /**
   * A producer encodes each chunk for its spool and again for the broker, so the bytes are kept.
   */
  static void writeInts(List<Integer> list, AvroBytes out) {
    if (!(list instanceof IntView view)) {
      out.writeInts(ints(list));
      return;
    }
    byte[] encoded = view.encoded;
    if (encoded == null) {
      int start = out.position();
      out.writeInts(view.numbers);
      view.encoded = out.bytesSince(start);
    } else {
      out.writeRaw(encoded);
    }
  }

  private static final class IntView extends AbstractList<Integer> implements RandomAccess {
    private final int[] numbers;
    private volatile byte @Nullable [] encoded;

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

  /** Apps get these in the events that they read, and may sort or change them like any list. */
  private static final class DoubleView extends AbstractList<Double> implements RandomAccess {
    private final double[] numbers;
    private @Nullable List<Double> changed;

    DoubleView(double[] numbers) {
      this.numbers = numbers;
    }

    @Override
    public Double get(int index) {
      return changed == null ? numbers[index] : changed.get(index);
    }

    @Override
    public int size() {
      return changed == null ? numbers.length : changed.size();
    }

    @Override
    public Double set(int index, Double value) {
      return own().set(index, value);
    }

    @Override
    public void add(int index, Double value) {
      own().add(index, value);
    }

    @Override
    public Double remove(int index) {
      return own().remove(index);
    }

    private List<Double> own() {
      if (changed == null) {
        changed = new ArrayList<>(this);
      }
      return changed;
    }
  }
}
