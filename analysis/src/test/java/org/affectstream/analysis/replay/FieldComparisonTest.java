package org.affectstream.analysis.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import org.affectstream.core.base.Json;
import org.affectstream.schemas.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldComparisonTest {
  private final FieldComparison fields = new FieldComparison(Topic.VALENCE);

  @Test
  void anAddedFieldCountsOnceTheArchiveHasShownIt() throws JsonProcessingException {
    assertThat(gap("{'smoothedValence':null}", "{'smoothedValence':0.5}")).isZero();
    assertThat(gap("{'smoothedValence':0.25}", "{'smoothedValence':0.5}")).isEqualTo(0.25);
    assertThat(gap("{'smoothedValence':null}", "{'smoothedValence':0.5}")).isInfinite();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'valence':null}     | {'valence':0.5}        | Infinity
      {'length':1024}      | {'length':1025}        | Infinity
      {'a':[1.0]}          | {'a':[1.0,1.0]}        | Infinity
      {'a':{'x':1.0}}      | {'a':{'y':1.0}}        | Infinity
      {'a':[[0.5,1000.0]]} | {'a':[[0.5,1001.0]]}   | 0.001
      {'a':{'x':0.0}}      | {'a':{'x':0.125}}      | 0.125
      """)
  void onlyRealNumbersCanBeClose(String archived, String replayed, double expected)
      throws JsonProcessingException {
    assertThat(gap(archived, replayed)).isEqualTo(expected);
  }

  private double gap(String archived, String replayed) throws JsonProcessingException {
    JsonNode old = Json.MAPPER.readTree(archived.replace('\'', '"'));
    fields.notice(old);
    return fields.widestGap(old, Json.MAPPER.readTree(replayed.replace('\'', '"'))).size();
  }
}
