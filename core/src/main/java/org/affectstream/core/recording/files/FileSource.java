package org.affectstream.core.recording.files;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.bids.Sidecars;
import org.affectstream.core.recording.brainvision.BrainVisionFormat;
import org.affectstream.core.recording.edf.EdfFormat;
import org.affectstream.core.recording.egi.EgiFormat;
import org.affectstream.core.recording.fif.FifFormat;
import org.affectstream.core.recording.gdf.GdfFormat;
import org.affectstream.core.recording.mat.MatFormat;
import org.affectstream.core.recording.neuroscan.CntFormat;
import org.affectstream.core.recording.reading.ReadContext;
import org.affectstream.core.recording.reading.RecordingFormat;
import org.affectstream.core.recording.table.TableFormat;
import org.affectstream.core.recording.text.InputFiles;
import org.affectstream.core.recording.xdf.XdfFormat;

/**
 * A recording in a file, whose format is told by its content.
 *
 * @param sidecars whether the files that BIDS keeps beside it are read too
 */
record FileSource(Path file, ReadOptions options, boolean sidecars) implements RecordingSource {
  /** The first that recognises a file reads it, so text comes last. */
  private static final List<RecordingFormat> FORMATS =
      List.of(
          new EdfFormat(),
          new XdfFormat(),
          new BrainVisionFormat(),
          new GdfFormat(),
          new FifFormat(),
          new EgiFormat(),
          new ForeignFormat(),
          new MatFormat(),
          new CntFormat(),
          new TableFormat());

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public Recording open(Feedback feedback) {
    return sidecars
        ? new Sidecars(file, feedback).open(options, this::read)
        : read(new ReadContext(file, options, feedback));
  }

  private Recording read(ReadContext context) {
    try {
      InputFiles.checkReadable(file);
      String head = InputFiles.head(file);
      RecordingFormat format =
          FORMATS.stream().filter(known -> known.recognises(head)).findFirst().orElseThrow();
      return format.open(context);
    } catch (InputException e) {
      ForeignFormat.checkPath(file); // Its cause, if it has one, is the better.
      throw e;
    } catch (IOException e) {
      throw InputFiles.unreadable(file, e);
    }
  }
}
