package org.affectstream.store.table;

import static org.affectstream.store.table.SampleColumn.ELEMENT;
import static org.affectstream.store.table.SampleColumn.NEW_ROW;
import static org.affectstream.store.table.SampleColumn.OPTIONAL_IN_ELEMENT;
import static org.affectstream.store.table.SampleColumn.SAME_LIST;
import static org.affectstream.store.table.SampleColumn.TOP;

import java.io.IOException;
import java.util.List;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.signal.Channel;
import org.affectstream.core.signal.Layout;
import org.affectstream.core.signal.SampleBlock;
import org.affectstream.runtime.session.Chunk;
import org.affectstream.store.parquet.IntListWriter;
import org.affectstream.store.parquet.ParquetOutput;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;

/** Joins chunks into rows, and hands their numbers straight to the columns. */
final class SampleWriter implements Table.Writer<Chunk> {
  /** 8 s of 8 channels at 512 Hz. */
  private static final int ROW_VALUES = 32_768;

  private final ParquetOutput out;

  SampleWriter(ParquetOutput out) {
    this.out = out;
  }

  @Override
  public void write(List<Chunk> chunks) throws IOException {
    int from = 0;
    int values = 0;
    for (int i = 0; i < chunks.size(); i++) {
      SampleBlock block = chunks.get(i).block();
      values += block.counts().length + block.values().length;
      if (i + 1 == chunks.size()
          || values >= ROW_VALUES
          || !continues(chunks.get(i), chunks.get(i + 1))) {
        writeRow(chunks.subList(from, i + 1));
        from = i + 1;
        values = 0;
      }
    }
  }

  private static boolean continues(Chunk before, Chunk next) {
    return !before.last()
        && next.block().continues(before.block())
        && before.session().equals(next.session());
  }

  private void writeRow(List<Chunk> row) throws IOException {
    SessionInfo session = row.get(0).session();
    SampleBlock first = row.get(0).block();
    Chunk newest = row.get(row.size() - 1);
    int length = Math.toIntExact(newest.block().endSample() - first.firstSample());
    writeSession(session);
    column(SampleColumn.FIRST_SAMPLE).write(first.firstSample(), NEW_ROW, TOP);
    column(SampleColumn.TIME).write(first.time(), NEW_ROW, TOP);
    column(SampleColumn.LENGTH).write(length, NEW_ROW, TOP);
    column(SampleColumn.LAST).write(newest.last(), NEW_ROW, TOP);
    writeCounts(row, first.hasCounts() ? first.channelCount() : 0);
    writeValues(row, first.hasCounts() ? 0 : first.channelCount());
    writeLeadOff(first.leadOff());
    for (int i = 0; i < row.size(); i++) {
      column(SampleColumn.CHUNK_LENGTHS).write(row.get(i).block().length(), repetition(i), ELEMENT);
      column(SampleColumn.CHUNK_TIMES).write(row.get(i).block().time(), repetition(i), ELEMENT);
    }
    out.endRow();
  }

  private void writeSession(SessionInfo session) {
    Layout layout = session.layout();
    column(SampleColumn.HEADSET).write(Binary.fromString(session.headset()), NEW_ROW, TOP);
    column(SampleColumn.SESSION).write(Binary.fromString(session.session()), NEW_ROW, TOP);
    column(SampleColumn.PARTICIPANT).write(Binary.fromString(session.participant()), NEW_ROW, TOP);
    column(SampleColumn.SIMULATED).write(session.simulated(), NEW_ROW, TOP);
    if (session.room() == null) {
      column(SampleColumn.ROOM).writeNull(NEW_ROW, TOP);
    } else {
      column(SampleColumn.ROOM)
          .write(Binary.fromString(session.room()), NEW_ROW, SampleColumn.PRESENT);
    }
    column(SampleColumn.RATE).write(layout.rate(), NEW_ROW, TOP);
    column(SampleColumn.MAINS).write(layout.mains(), NEW_ROW, TOP);
    for (int c = 0; c < layout.channels().size(); c++) {
      writeChannel(layout.channels().get(c), repetition(c));
    }
  }

  private void writeChannel(Channel channel, int repetition) {
    column(SampleColumn.LABEL).write(Binary.fromString(channel.label()), repetition, ELEMENT);
    if (channel.site() == null) {
      column(SampleColumn.SITE).writeNull(repetition, ELEMENT);
    } else {
      column(SampleColumn.SITE)
          .write(Binary.fromString(channel.name()), repetition, OPTIONAL_IN_ELEMENT);
    }
    column(SampleColumn.SCALE).write(channel.scale(), repetition, ELEMENT);
    column(SampleColumn.OFFSET).write(channel.offset(), repetition, ELEMENT);
    writeLimit(column(SampleColumn.MINIMUM), channel.minimum(), repetition);
    writeLimit(column(SampleColumn.MAXIMUM), channel.maximum(), repetition);
  }

  private static void writeLimit(ColumnWriter column, double limit, int repetition) {
    if (Double.isFinite(limit)) {
      column.write(limit, repetition, OPTIONAL_IN_ELEMENT);
    } else {
      column.writeNull(repetition, ELEMENT);
    }
  }

  private void writeCounts(List<Chunk> row, int channels) {
    IntListWriter column = out.longList(SampleColumn.COUNTS.index());
    for (int c = 0; c < channels; c++) {
      for (Chunk chunk : row) {
        SampleBlock block = chunk.block();
        column.add(block.counts(), c * block.length(), block.length());
      }
    }
  }

  private void writeValues(List<Chunk> row, int channels) {
    ColumnWriter column = list(SampleColumn.VALUES, channels);
    int repetition = NEW_ROW;
    for (int c = 0; c < channels; c++) {
      for (Chunk chunk : row) {
        double[] values = chunk.block().values();
        int length = chunk.block().length();
        for (int i = c * length; i < (c + 1) * length; i++) {
          column.write(values[i], repetition, ELEMENT);
          repetition = SAME_LIST;
        }
      }
    }
  }

  private void writeLeadOff(boolean[] leadOff) {
    ColumnWriter column = list(SampleColumn.LEAD_OFF, leadOff.length);
    for (int c = 0; c < leadOff.length; c++) {
      column.write(leadOff[c], repetition(c), ELEMENT);
    }
  }

  /** A list's column, already marked as empty if there are no channels to write. */
  private ColumnWriter list(SampleColumn name, int channels) {
    if (channels == 0) {
      column(name).writeNull(NEW_ROW, TOP);
    }
    return column(name);
  }

  private ColumnWriter column(SampleColumn name) {
    return out.column(name.index());
  }

  private static int repetition(int element) {
    return element == 0 ? NEW_ROW : SAME_LIST;
  }
}
