package org.affectstream.store.folder;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.affectstream.core.base.InputException;
import org.affectstream.schemas.Topic;
import org.affectstream.store.parquet.ParquetInput;
import org.affectstream.store.parquet.Rows;
import org.affectstream.store.table.Table;
import org.jspecify.annotations.Nullable;

/** An open file of the archive. Whatever is wrong with it is a {@link DamagedFileException}. */
public final class StoredFile<R> implements AutoCloseable {
  /** A row of samples, a model's part or a dead letter can be a megabyte. */
  private static final int LARGE_ROWS_AT_ONCE = 16;

  private static final int SMALL_ROWS_AT_ONCE = 4096;

  private final Path path;
  private final Table<R> table;
  private final ParquetInput input;
  private final Contents contents;

  StoredFile(Path path, Table<R> table, @Nullable Footers footers) {
    Footers.Footer known = footers == null ? null : footers.of(path);
    this.path = path;
    this.table = table;
    try {
      input = new ParquetInput(path, known == null ? null : known.parquet());
    } catch (NoSuchFileException e) {
      throw new IllegalStateException(
          path
              + ": went away while the archive was being read, perhaps by 'archive compact'; try again",
          e);
    } catch (AccessDeniedException e) {
      throw new InputException(path + ": cannot be read: no permission", e);
    } catch (IOException | RuntimeException e) {
      throw new DamagedFileException(path, e);
    }
    try {
      contents = known == null ? readContents() : known.contents();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
    if (footers != null && known == null) {
      footers.keep(path, new Footers.Footer(input.footer(), contents));
    }
  }

  public Path path() {
    return path;
  }

  public Contents contents() {
    return contents;
  }

  public Rows allRows() {
    return input.allRows();
  }

  /** The session's rows; none if the file does not have it. */
  public Rows rowsOf(String session) {
    return contents.sessions().getOrDefault(session, new Rows(0, 0));
  }

  public List<R> read(Rows rows) {
    List<R> records = new ArrayList<>();
    decode(in -> table.read(in, rows, records::add));
    return records;
  }

  /** Reads any number of rows in bounded memory. */
  public void readInBatches(Rows rows, Consumer<List<R>> each) {
    boolean large =
        List.of(Topic.SAMPLES, Topic.MODELS, Topic.DEAD_LETTERS).contains(table.topic());
    int step = large ? LARGE_ROWS_AT_ONCE : SMALL_ROWS_AT_ONCE;
    for (long first = rows.first(); first < rows.end(); first += step) {
      each.accept(read(new Rows(first, Math.min(step, rows.end() - first))));
    }
  }

  /** Runs a reader of its own on the file. Any exception from it counts as damage. */
  public void decode(Consumer<ParquetInput> reader) {
    try {
      reader.accept(input);
    } catch (RuntimeException e) {
      throw new DamagedFileException(path, e);
    }
  }

  @Override
  public void close() {
    try {
      input.close();
    } catch (IOException e) {
      throw new UncheckedIOException(path + ": " + e.getMessage(), e);
    }
  }

  private Contents readContents() {
    try {
      String json = input.footerEntry(Contents.FOOTER_KEY);
      if (json == null) {
        throw new IOException("affectstream did not write it");
      }
      Contents read = ArchiveFormat.parse(json, Contents.class, path);
      if (!table.topic().name().equals(read.topic())) {
        throw new IOException("it belongs in the folder " + read.topic());
      }
      long indexed = 0;
      for (Rows rows : read.sessions().values()) {
        indexed = rows.first() == indexed ? rows.end() : -1;
      }
      if (indexed != allRows().count()) {
        throw new IOException("its index does not match its rows");
      }
      return read;
    } catch (IOException e) {
      throw new DamagedFileException(path, e);
    }
  }
}
