package org.affectstream.core.recording.files;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.text.InputFiles;

/** Files that are easily taken for recordings. Each is refused with what to do about it. */
final class ForeignFormat implements RecordingFormat {
  private record Sign(String start, String advice) {}

  private static final String PICKLE =
      "is a Python pickle, which is never loaded, since one can run code; for DEAP, use the folder data_preprocessed_matlab";
  private static final String HDF5 =
      "is HDF5 or a MATLAB 7.3 file; save it with save(..., '-v7'), or export it as EDF";
  private static final List<Sign> SIGNS =
      List.of(
          new Sign(
              "PK\3\4",
              "is a ZIP archive, a spreadsheet or a NumPy .npz; unpack it, or save it as CSV"),
          new Sign(
              "\u00D0\u00CF\u0011\u00E0",
              "is an Excel workbook or another Office file; save it as CSV"),
          new Sign("\u0080\2", PICKLE),
          new Sign("\u0080\3", PICKLE),
          new Sign("\u0080\4", PICKLE),
          new Sign("\u0080\5", PICKLE),
          new Sign(
              "\u0093NUMPY", "is a NumPy array; save it as CSV, with a column for each channel"),
          new Sign("\u0089HDF", HDF5),
          new Sign("MATLAB 7.3", HDF5),
          new Sign(
              "RIFF",
              "is a RIFF file, such as sound or an ANT Neuro .cnt; export it as EDF or BrainVision"),
          new Sign("GDF ", "is GDF; export it as EDF or BDF"),
          new Sign(
              "\0\0\0d\0\0\0\u001F", "is a FIF file; export it from MNE as EDF or BrainVision"),
          new Sign("%PDF", "is a PDF document, not a recording"),
          new Sign(
              "version https://git-lfs",
              "is a Git LFS pointer, not the recording itself; run 'git lfs pull'"));

  @Override
  public boolean recognises(String head) {
    return adviceFor(head).isPresent();
  }

  @Override
  public Recording open(ReadContext context) throws IOException {
    throw context.refusal(adviceFor(InputFiles.head(context.file())).orElseThrow());
  }

  private static Optional<String> adviceFor(String head) {
    return SIGNS.stream()
        .filter(sign -> head.startsWith(sign.start()))
        .map(Sign::advice)
        .findFirst();
  }
}
