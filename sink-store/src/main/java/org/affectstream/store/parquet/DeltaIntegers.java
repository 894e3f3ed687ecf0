package org.affectstream.store.parquet;

import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForInteger;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesWriterForLong;
import org.apache.parquet.column.values.factory.DefaultV1ValuesWriterFactory;

/**
 * Stores integers as differences, in the first version of Parquet's pages, which every reader
 * knows. Neighbouring samples differ by far less than an amplifier's 24 bits.
 */
final class DeltaIntegers extends DefaultV1ValuesWriterFactory {
  private static final int FIRST_BUFFER_BYTES = 1024;

  @Override
  public ValuesWriter newValuesWriter(ColumnDescriptor column) {
    int page = ParquetProperties.DEFAULT_PAGE_SIZE;
    HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
    return switch (column.getPrimitiveType().getPrimitiveTypeName()) {
      case INT32 -> new DeltaBinaryPackingValuesWriterForInteger(FIRST_BUFFER_BYTES, page, heap);
      case INT64 -> new DeltaBinaryPackingValuesWriterForLong(FIRST_BUFFER_BYTES, page, heap);
      default -> super.newValuesWriter(column);
    };
  }
}
