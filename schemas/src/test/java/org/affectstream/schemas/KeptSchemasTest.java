package org.affectstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The files in schemas-1 are never edited: programs and topics out there were written with them.
 */
class KeptSchemasTest {
  static List<Topic<?>> topics() {
    return Topic.ALL.subList(0, Topic.ALL.indexOf(Topic.DEAD_LETTERS) + 1);
  }

  @ParameterizedTest
  @MethodSource("topics")
  void oldEventsAreReadTodayAndTodaysByOldPrograms(Topic<?> topic) throws IOException {
    Schema kept = kept(topic);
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

  @ParameterizedTest
  @MethodSource("topics")
  void anOldProgramStillMakesWholeEvents(Topic<?> topic) throws Exception {
    int known = kept(topic).getFields().size();
    SpecificRecord blank = topic.type().getConstructor().newInstance();

    assertThat(topic.type().getConstructors()).anyMatch(made -> made.getParameterCount() == known);
    for (Schema.Field added : topic.schema().getFields().stream().skip(known).toList()) {
      assertThat(blank.get(added.pos())).isEqualTo(SpecificData.get().getDefaultValue(added));
    }
  }

  private static Schema kept(Topic<?> topic) throws IOException {
    String name = "/schemas-1/" + topic.schema().getName() + ".avsc";
    try (InputStream in = KeptSchemasTest.class.getResourceAsStream(name)) {
      return new Schema.Parser().parse(in);
    }
  }
}
