package org.affectstream.core.recording.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.text.Companions;
import org.affectstream.core.recording.text.InputFiles;

/** Files that are easily taken for recordings. Each is refused with what to do about it. */
final class ForeignFormat implements RecordingFormat {
  /** How such a file starts, and what to do about it. */
  private record Sign(Pattern start, String advice) {
    Sign(String start, String advice) {
      this(Pattern.compile(start, Pattern.DOTALL), advice);
    }
  }

  private static final String MFF =
      "an EGI .mff recording, which is not read; export it from Net Station as simple binary (.raw) or EDF";

  private static final String PICKLE =
      "is a Python pickle, which is never loaded, since one can run code; for DEAP, use the folder data_preprocessed_matlab";
  private static final String HDF5 =
      "is HDF5 or a MATLAB 7.3 file; save it with save(..., '-v7'), or from EEGLAB with pop_saveset(..., 'version', '7'), or export it as EDF";
  private static final List<Sign> SIGNS =
      List.of(
          new Sign("PK\3\4.{26}[^\0]{0,200}\\.mff/", "is a ZIP archive of " + MFF),
          new Sign(
              "PK\3\4",
              "is a ZIP archive, a spreadsheet or a NumPy .npz; unpack it, or save it as CSV"),
          new Sign(
              "\u00D0\u00CF\u0011\u00E0",
              "is an Excel workbook or another Office file; save it as CSV"),
          new Sign("\u0080[\2-\5]", PICKLE),
          new Sign(
              "\u0093NUMPY", "is a NumPy array; save it as CSV, with a column for each channel"),
          new Sign("\u0089HDF", HDF5),
          new Sign("MATLAB 7.3", HDF5),
          new Sign(
              "(RIFF.{4}|RF64.{8})CNT ",
              "is an ANT Neuro (eego, ASA) .cnt file, which is not read, unlike Neuroscan's; export it as BrainVision or EDF"),
          new Sign("RIFF|RF64", "is a RIFF file, such as sound, and not a recording"),
          new Sign(
              "(?i)\\s*<(nedf|.{0,400}<NEDFversion>)",
              "is a Neuroelectrics .nedf file, which is not read; give the .easy or .edf file that NIC saves with it, or export one"),
          new Sign(
              "(?i).{0,200}Info Version.*EEG (sampling rate|Settings)",
              "describes a Neuroelectrics recording; give the file that ends in .easy"),
          new Sign("%PDF", "is a PDF document, not a recording"),
          new Sign(
              "version https://git-lfs",
              "is a Git LFS pointer, not the recording itself; run 'git lfs pull'"));

  /** Refuses the folders and the bare data files that only their names and neighbours give away. */
  static void checkPath(Path path) {
    String name = String.valueOf(path.getFileName()).toLowerCase(Locale.ROOT);
    if (Files.isDirectory(path)) {
      if (name.endsWith(".mff") || Files.exists(path.resolve("signal1.bin"))) {
        throw new InputException(path + ": is " + MFF);
      }
      if (Files.exists(path.resolve("dataset_description.json"))) {
        throw new InputException(
            path
                + ": is a BIDS folder; give one of its recordings, or make a study with 'affect import bids'");
      }
    } else if (name.matches("signal\\d+\\.bin|info\\.xml")
        && Files.exists(path.resolveSibling("info.xml"))) {
      throw new InputException(path + ": is a part of " + MFF);
    } else if (name.endsWith(".fdt") || name.endsWith(".eeg")) {
      Companions.beside(path, Companions.stem(path) + (name.endsWith(".fdt") ? ".set" : ".vhdr"))
          .ifPresent(
              header -> {
                throw new InputException(
                    path + ": holds only samples; give their header, " + header.getFileName());
              });
    }
  }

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
        .filter(sign -> sign.start().matcher(head).lookingAt())
        .map(Sign::advice)
        .findFirst();
  }
}
