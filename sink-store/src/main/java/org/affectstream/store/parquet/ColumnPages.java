package org.affectstream.store.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.internal.hadoop.metadata.IndexReference;
import org.jspecify.annotations.Nullable;

/** The pages of one column that hold some rows, found by the file's offset index and checked. */
final class ColumnPages implements PageReader {
  private record Page(PageHeader header, byte[] compressed, Rows rows) {
    BytesInput expand() {
      return ZstdPages.expand(compressed, header.getUncompressed_page_size());
    }
  }

  private final Deque<Page> pages = new ArrayDeque<>();
  private final @Nullable Page dictionary;
  private long values;

  ColumnPages(ParquetInput file, ColumnChunkMetaData chunk, long groupRows, Rows wanted)
      throws IOException {
    IndexReference index = chunk.getOffsetIndexReference();
    List<PageLocation> places =
        Util.readOffsetIndex(
                new ByteArrayInputStream(file.bytes(index.getOffset(), index.getLength())))
            .getPage_locations();
    int dictionaryBytes = Math.toIntExact(places.get(0).getOffset() - chunk.getStartingPos());
    dictionary =
        dictionaryBytes == 0
            ? null
            : parse(file.bytes(chunk.getStartingPos(), dictionaryBytes), wanted);
    for (int p = 0; p < places.size(); p++) {
      PageLocation place = places.get(p);
      long first = place.getFirst_row_index();
      long end = p + 1 < places.size() ? places.get(p + 1).getFirst_row_index() : groupRows;
      if (first < wanted.end() && end > wanted.first()) {
        Page page =
            parse(
                file.bytes(place.getOffset(), place.getCompressed_page_size()),
                new Rows(first, end - first));
        pages.add(page);
        values += page.header().getData_page_header().getNum_values();
      }
    }
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    if (dictionary == null) {
      return null;
    }
    DictionaryPageHeader header = dictionary.header().getDictionary_page_header();
    return new DictionaryPage(
        dictionary.expand(), header.getNum_values(), encoding(header.getEncoding()));
  }

  @Override
  public long getTotalValueCount() {
    return values;
  }

  @Override
  public DataPage readPage() {
    Page page = pages.remove();
    DataPageHeader header = page.header().getData_page_header();
    return new DataPageV1(
        page.expand(),
        header.getNum_values(),
        page.header().getUncompressed_page_size(),
        page.rows().first(),
        Math.toIntExact(page.rows().count()),
        null,
        encoding(header.getRepetition_level_encoding()),
        encoding(header.getDefinition_level_encoding()),
        encoding(header.getEncoding()));
  }

  private static Page parse(byte[] bytes, Rows rows) throws IOException {
    InputStream in = new ByteArrayInputStream(bytes);
    PageHeader header = Util.readPageHeader(in);
    byte[] compressed = in.readAllBytes();
    CRC32 checksum = new CRC32();
    checksum.update(compressed);
    if ((int) checksum.getValue() != header.getCrc()) {
      throw new IOException("a page fails its checksum");
    }
    return new Page(header, compressed, rows);
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
