package org.affectstream.ops.cli.files;

import java.io.IOException;
import java.nio.file.Path;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.ops.cli.common.ReadFlags;
import org.affectstream.ops.cli.common.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = {
      "Show a recording's format, rate, channels, markers and gaps.",
      "Reads EDF, BDF, BrainVision, XDF, EEGLAB, FIF, GDF, EGI simple binary, Neuroscan CNT, MAT, and text from OpenBCI, BrainFlow, muse-lsl, Mind Monitor, EmotivPRO, Unicorn, OpenViBE and Neuroelectrics, or any table with a column for each channel. The format is told by the content. In BIDS, the tables beside a recording are read with it."
    },
    footer = {
      "  affect inspect sitting.edf",
      "  affect inspect OpenBCI-RAW.txt --montage Fp1,Fp2,C3,C4,P7,P8,O1,O2 --json",
      "  affect inspect table.csv --rate 128 --unit mV"
    })
final class InspectCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "The recording.")
  Path file;

  @Option(names = "--json", description = "Print one JSON object, with every marker.")
  boolean json;

  @Mixin ReadFlags read;

  @Override
  public Integer call() throws IOException {
    Inspection inspection = new Inspection(Recordings.source(file, read.options()), terminal());
    if (json) {
      inspection.printJson(terminal().out());
    } else {
      inspection.printText(terminal().out());
    }
    return 0;
  }
}
