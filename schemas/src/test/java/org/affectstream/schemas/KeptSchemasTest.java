package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The files in schemas-1 are never edited: programs and topics out there were written with them.
 */
class KeptSchemasTest {
  static List<Topic<?>> topics() {
    return Topic.ALL;
  }

  @ParameterizedTest
  @MethodSource("topics")
  void oldEventsAreReadTodayAndTodaysByOldPrograms(Topic<?> topic) throws IOException {
    try (InputStream in =
        getClass().getResourceAsStream("/schemas-1/" + topic.schema().getName() + ".avsc")) {
      Schema kept = new Schema.Parser().parse(in);
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(topic.schema(), kept)
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(kept, topic.schema())
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
    }
  }
}
