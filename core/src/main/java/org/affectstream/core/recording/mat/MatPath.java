package org.affectstream.core.recording.mat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.text.InputFiles;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/**
 * A way into a MAT variable, in MATLAB's notation: {@code .field}, {@code {cell}}, {@code
 * (element)}.
 */
final class MatPath {
  private static final Pattern WHOLE =
      Pattern.compile(
          "(\\w++)((?:\\.\\w++|\\{\\d{1,9}}|\\(\\d{1,9}\\))*+)(?:\\((\\d{1,9}),:,:\\))?");
  private static final Pattern STEP = Pattern.compile("\\.(\\w+)|[{(](\\d+)[})]");

  private final Path file;
  private final String text;
  private final Matcher parts;

  MatPath(Path file, String text) {
    this.file = file;
    this.text = text;
    this.parts = WHOLE.matcher(text.replace(" ", ""));
    if (!parts.matches()) {
      throw refusal("is not a path such as eeg, data(3,:,:) or study.people{2}.eeg");
    }
  }

  String variable() {
    return parts.group(1);
  }

  Array arrayIn(Array variable) {
    Array array = variable;
    int element = 0;
    for (Matcher step = STEP.matcher(parts.group(2)); step.find(); ) {
      if (step.group(1) != null) {
        if (!(array instanceof Struct struct)
            || !struct.getFieldNames().contains(step.group(1))
            || struct.getNumElements() == 0) {
          throw refusal("has no field " + step.group(1));
        }
        array = struct.get(step.group(1), element);
        element = 0;
        continue;
      }
      element = Integer.parseInt(step.group(2)) - 1;
      if (element < 0
          || element >= array.getNumElements()
          || !(array instanceof Cell || array instanceof Struct)) {
        throw refusal("has no cell " + step.group(2));
      }
      if (array instanceof Cell cell) {
        array = cell.get(element);
        element = 0;
      }
    }
    return array;
  }

  MatMatrix matrixIn(Array variable) {
    if (!(arrayIn(variable) instanceof Matrix matrix)
        || matrix instanceof Sparse
        || matrix.isComplex()) {
      throw refusal(
          "is not a matrix of real numbers; --part takes a path into cells and structs, such as EEG.data");
    }
    int[] size = matrix.getDimensions();
    if (parts.group(3) == null) {
      if (size.length != 2) {
        throw refusal(
            "has "
                + size.length
                + " dimensions; choose one trial with --part '"
                + text
                + "(1,:,:)'");
      }
      return new MatMatrix(matrix, 0, 1, size[0], size[1]);
    }
    int page = Integer.parseInt(parts.group(3)) - 1;
    if (size.length != 3 || page < 0 || page >= size[0]) {
      throw refusal("is not within an array of size " + Arrays.toString(size));
    }
    return new MatMatrix(matrix, page, size[0], size[1], size[2]);
  }

  private InputException refusal(String cause) {
    return new InputException(file + ": " + InputFiles.quote(text) + " " + cause);
  }
}
