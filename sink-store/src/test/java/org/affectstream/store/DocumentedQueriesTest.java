package org.affectstream.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.affectstream.core.session.SessionInfo;
import org.affectstream.core.testing.Checkout;
import org.affectstream.schemas.Times;
import org.affectstream.schemas.Topic;
import org.affectstream.schemas.avro.BandsEvent;
import org.affectstream.schemas.avro.ValenceEvent;
import org.affectstream.store.table.EventTable;
import org.affectstream.store.table.SampleTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the SQL of the archive's page. */
class DocumentedQueriesTest {
  @Test
  void theQueriesGiveWhatThePageSays(@TempDir Path archive) throws IOException, SQLException {
    SessionInfo session = Signals.session("s1", "anna");
    Instant time = Times.instant(Signals.START);
    Signals.store(archive, SampleTable.INSTANCE, Signals.chunks(session, 0, 1, true));
    Signals.store(
        archive,
        new EventTable<>(Topic.VALENCE),
        Stream.of(0.25, 0.75)
            .map(
                valence ->
                    new ValenceEvent(
                        "h", "s1", "anna", 0L, 512, 256.0, time, true, "m", "emotion", "OK", "",
                        null, List.of(), valence))
            .toList());
    Signals.store(
        archive,
        new EventTable<>(Topic.BANDS),
        List.of(
            new BandsEvent(
                "h",
                "s1",
                "anna",
                0L,
                512,
                256.0,
                time,
                true,
                List.of("Fp1", "O1"),
                Map.of("alpha", List.of(1.0, 42.0)),
                Map.of(),
                Map.of(),
                List.of())));
    List<String> queries =
        Pattern.compile("(?s)```sql(.*?)```")
            .matcher(Files.readString(Checkout.root().resolve("docs/archive.md")))
            .results()
            .map(found -> found.group(1))
            .toList();

    assertThat(queries).hasSize(3);
    assertThat(DuckDb.query(archive, queries.get(0)))
        .singleElement()
        .asString()
        .startsWith("anna|")
        .endsWith("|0.5");
    assertThat(DuckDb.query(archive, queries.get(1))).singleElement().asString().endsWith("|42.0");
    List<String> samples = DuckDb.query(archive, queries.get(2));
    assertThat(samples).hasSize(256);
    assertThat(samples.get(100))
        .isEqualTo(
            "s1|100|" + session.layout().channels().get(0).microvolts(Signals.count(0, 100)));
  }
}
