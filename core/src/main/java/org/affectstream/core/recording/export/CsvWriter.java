package org.affectstream.core.recording.export;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.affectstream.core.recording.Annotation;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingSummary;
import org.affectstream.core.recording.text.Cells;
import org.affectstream.core.recording.text.NumberText;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;

/** Writes a recording as a table: seconds, a column of microvolts for each channel, and markers. */
final class CsvWriter {
  private CsvWriter() {}

  /** Returns how many markers had no sample of their own, and were put on the next or the last. */
  static int write(Recording recording, RecordingSummary summary, OutputStream stream)
      throws IOException {
    Layout layout = summary.info().layout();
    boolean simulated = summary.info().simulated();
    Writer out = new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8));
    List<String> names = new ArrayList<>(List.of("time"));
    layout.channels().forEach(channel -> names.add(channel.name()));
    names.addAll(simulated ? List.of("marker", "simulated") : List.of("marker"));
    out.write(Cells.row(names));

    Deque<Annotation> markers = new ArrayDeque<>(summary.annotations());
    long last = summary.endSample() - 1;
    int moved = 0;
    for (SampleBlock block; (block = recording.next()) != null; ) {
      for (int i = 0; i < block.length() && block.firstSample() + i <= last; i++) {
        long sample = block.firstSample() + i;
        out.write(NumberText.plain(sample / layout.rate(), 9));
        for (int c = 0; c < layout.channels().size(); c++) {
          out.write(',');
          out.write(number(layout.channels().get(c).microvolts(block.stored(c, i))));
        }
        List<String> texts = new ArrayList<>();
        while (!markers.isEmpty() && (markers.peek().sample() <= sample || sample == last)) {
          Annotation marker = markers.remove();
          moved += marker.sample() == sample ? 0 : 1;
          texts.add(marker.text());
        }
        out.write(',');
        out.write(texts.isEmpty() ? "" : Cells.of(String.join(" | ", texts)));
        out.write(simulated ? ",true\n" : "\n");
      }
    }
    out.flush();
    return moved;
  }

  /** The shortest digits that give the same double, which are the same on every JDK. */
  private static String number(double value) {
    return Double.isFinite(value) ? NumberOutput.toString(value, true) : "NaN";
  }
}
