package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.affectstream.core.base.Json;
import org.affectstream.store.parquet.ParquetOutput;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.Table;

/** A file being written, out of readers' sight. Closing deletes it unless it was committed. */
public final class Draft<R> implements AutoCloseable {
  static final String SUFFIX = ".part";

  private final Path path;
  private final Table<R> table;
  private final FileChannel channel;
  private final ParquetOutput output;
  private final Table.Writer<R> writer;
  private final Map<String, Rows> sessions = new LinkedHashMap<>();
  private boolean committed;

  Draft(Path path, Table<R> table) throws IOException {
    this.path = path;
    this.table = table;
    channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    output =
        new ParquetOutput(Channels.newOutputStream(channel), table.schema(), table.longLists());
    writer = table.writer(output);
  }

  /** Adds records of one session. A session's records must all come before the next session's. */
  public void write(List<R> records) {
    if (records.isEmpty()) {
      return;
    }
    String session = table.sessionOf(records.get(0));
    Rows before = sessions.getOrDefault(session, new Rows(output.rows(), 0));
    if (before.end() != output.rows()) {
      throw new IllegalArgumentException(
          "Draft: the rows of session " + session + " are not together");
    }
    try {
      writer.write(records);
    } catch (IOException e) {
      throw failed(e);
    }
    sessions.put(session, new Rows(before.first(), output.rows() - before.first()));
  }

  public boolean isEmpty() {
    return output.rows() == 0;
  }

  /** Ends the file, and returns once it is on the disk. The offsets are as in the ledger. */
  public void finish(Map<String, Long> offsets) {
    finish(offsets, Map.of());
  }

  /** With the ledger's marks too, so that a ledger that is rebuilt has them. */
  public void finish(Map<String, Long> offsets, Map<String, Ledger.Mark> marks) {
    Contents contents =
        new Contents(ArchiveFormat.VERSION, table.topic().name(), sessions, offsets, marks);
    try {
      output.finish(Map.of(Contents.FOOTER_KEY, Json.line(contents)));
      channel.force(true);
      channel.close();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
      if (!committed) {
        Files.deleteIfExists(path);
      }
    } catch (IOException e) {
      throw failed(e);
    }
  }

  Path path() {
    return path;
  }

  void markCommitted() {
    committed = true;
  }

  private UncheckedIOException failed(IOException e) {
    return new UncheckedIOException(path + ": cannot be written: " + e.getMessage(), e);
  }
}
