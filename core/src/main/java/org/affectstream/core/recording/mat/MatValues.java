package org.affectstream.core.recording.mat;

import org.affectstream.core.recording.text.NumberText;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** Single values in the loosely typed arrays of a MAT file. What is absent is null. */
final class MatValues {
  private MatValues() {}

  /** How many elements a struct array has; 0 for anything else. */
  static int count(@Nullable Array array) {
    return array instanceof Struct struct ? struct.getNumElements() : 0;
  }

  /** A field of one element of a struct array. */
  static @Nullable Array field(@Nullable Array array, String name, int element) {
    return array instanceof Struct struct
            && element < count(struct)
            && struct.getFieldNames().contains(name)
        ? struct.get(name, element)
        : null;
  }

  /** Null unless the array is one of real numbers. */
  static @Nullable Matrix matrix(@Nullable Array array) {
    return array instanceof Matrix matrix
            && !(matrix instanceof Sparse)
            && !matrix.isComplex()
            && matrix.getNumElements() > 0
        ? matrix
        : null;
  }

  /** The first number; NaN if there is none. */
  static double number(@Nullable Array array) {
    Matrix matrix = matrix(array);
    return matrix == null ? Double.NaN : matrix.getDouble(0);
  }

  /** A text, a number spelled out, or such a value alone in a cell; otherwise empty. */
  static String text(@Nullable Array array) {
    Array value = array instanceof Cell cell && cell.getNumElements() == 1 ? cell.get(0) : array;
    if (value instanceof Char text) {
      return text.asCharSequence().toString().strip();
    }
    return Double.isNaN(number(value)) ? "" : NumberText.plain(number(value));
  }
}
