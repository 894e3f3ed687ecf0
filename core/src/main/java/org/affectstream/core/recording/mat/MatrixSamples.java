package org.affectstream.core.recording.mat;

import java.util.List;
import org.affectstream.core.recording.reading.EegSignal;
import org.affectstream.core.recording.reading.IndexedSamples;
import org.affectstream.core.signal.SampleBlock;

/** The samples in a matrix of a MAT file. */
record MatrixSamples(MatMatrix matrix, boolean channelsAreRows, List<EegSignal> eeg)
    implements IndexedSamples {
  @Override
  public long length() {
    return channelsAreRows ? matrix.columns() : matrix.rows();
  }

  @Override
  public SampleBlock read(long first, int most) {

    double[] values = new double[eeg.size() * most];
    for (int i = 0; i < most; i++) {
      int sample = (int) first + i;
      for (int c = 0; c < eeg.size(); c++) {
        int channel = eeg.get(c).index();
        values[c * most + i] =
            channelsAreRows ? matrix.get(channel, sample) : matrix.get(sample, channel);
      }
    }
    return SampleBlock.ofValues(first, 0, most, values);
  }

  @Override
  public void close() {}
}
