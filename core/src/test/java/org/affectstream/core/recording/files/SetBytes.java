package org.affectstream.core.recording.files;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/** Builds an EEGLAB dataset, whose fields a test can then change. */
final class SetBytes {
  final Struct fields = Mat5.newStruct();

  /** The samples are inside, unless a data file is named. */
  SetBytes(Made made, String dataFile) {
    Matrix data = Mat5.newMatrix(made.channels(), made.length(), MatlabType.Single);
    Struct locations = Mat5.newStruct(1, made.channels());
    for (int c = 0; c < made.channels(); c++) {
      locations
          .set("labels", c, Mat5.newString(made.labels().get(c)))
          .set("type", c, Mat5.newString("EEG"));
      for (int i = 0; i < made.length(); i++) {
        data.setDouble(c, i, Made.STEP * made.count(c, i));
      }
    }
    Struct events = Mat5.newStruct(1, made.codes().size());
    made.codes()
        .forEach(
            (sample, code) -> {
              int e = made.codes().headMap(sample).size();
              events
                  .set("type", e, Mat5.newString(code.toString()))
                  .set("latency", e, Mat5.newScalar(sample + 1));
            });
    fields
        .set("data", dataFile.isEmpty() ? data : Mat5.newString(dataFile))
        .set("chanlocs", locations)
        .set("event", events);
    number("srate", made.rate())
        .number("nbchan", made.channels())
        .number("pnts", made.length())
        .number("trials", 1);
  }

  SetBytes number(String field, double value) {
    fields.set(field, Mat5.newScalar(value));
    return this;
  }

  /** As one struct or, as since 2021, as separate variables. */
  byte[] bytes(boolean separate, boolean packed) throws IOException {
    MatFile file = Mat5.newMatFile();
    if (separate) {
      fields.getFieldNames().forEach(name -> file.addArray(name, fields.get(name)));
    } else {
      file.addArray("EEG", fields);
    }
    ByteBuffer bytes = ByteBuffer.allocate(1 << 20);
    Mat5.newWriter(Sinks.wrap(bytes)).setDeflateLevel(packed ? 1 : 0).writeMat(file);
    return BinaryFiles.written(bytes);
  }

  static byte[] fdt(Made made) {
    ByteBuffer file =
        ByteBuffer.allocate(4 * made.channels() * made.length()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; file.hasRemaining(); i++) {
      file.putFloat((float) (Made.STEP * made.count(i % made.channels(), i / made.channels())));
    }
    return file.array();
  }
}
