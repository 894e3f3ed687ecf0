package org.affectstream.core.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
import org.affectstream.core.recording.RecordingSource;
import org.affectstream.core.recording.files.Recordings;
import org.affectstream.core.signal.Site;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTableTest {
  private static final String CLEAN =
      """
      file,participant,label,start,end,valence,rate
      a.csv,Zoë,baseline,0,1.5,,128
      a.csv,Zoë,calm,1.5,3.25,0.5,128
      data/b.csv,p2,tense,,,-1,256
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @BeforeEach
  void writeRecordings() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "Cz\n1\n");
    Files.writeString(Files.createDirectory(folder.resolve("data")).resolve("b.csv"), "Cz\n1\n");
  }

  @Test
  void everyWayOfSavingATableGivesTheSameStudy() throws IOException {
    List<UnaryOperator<String>> ways =
        List.of(
            text -> text,
            text ->
                text.replace(',', ';').replaceAll("(\\d)\\.(\\d)", "$1,$2").replace("\n", "\r\n"),
            text ->
                text.replace(',', '\t')
                    .replace("file\tparticipant", "File \t PARTICIPANT")
                    .replace("baseline", "Baseline"),
            text ->
                "Study of March, first wave\n\n"
                    + text.replace("\ndata", "\n,,,\n# left out\ndata").strip(),
            text ->
                text.replaceAll("([^,\n]+)", "\"$1\"")
                    .replace("data/", "data\\")
                    .replace("3.25", "0:03.25"),
            text ->
                text.replace("rate\n", "rate,notes\n")
                    .replace("128\n", "128,\"one; two,\nthree\"\n"));
    for (UnaryOperator<String> way : ways) {
      for (String encoding : List.of("UTF-8", "UTF-16", "windows-1252")) {
        Path table = Files.write(folder.resolve("study.csv"), way.apply(CLEAN).getBytes(encoding));
        assertThat(StudyTable.isStudy(table)).isTrue();
        assertThat(StudyTable.read(table, ReadOptions.NONE, "label", Feedback.NONE).rows())
            .extracting(
                row ->
                    row.participant()
                        + " "
                        + row.label()
                        + " "
                        + row.start()
                        + " "
                        + row.end()
                        + " "
                        + row.valence()
                        + " "
                        + info(row).layout().rate())
            .containsExactly(
                "Zoë baseline 0.0 1.5 null 128.0",
                "Zoë calm 1.5 3.25 0.5 128.0",
                "p2 tense 0.0 Infinity -1.0 256.0");
      }
    }
    assertThat(StudyTable.isStudy(folder.resolve("a.csv"))).isFalse();
  }

  @Test
  void aBadRowIsNamedByItsLine() {
    assertThat(refusal(CLEAN.replace("data/b", "c"))).contains("line 4", "no such file", "c.csv");
    assertThat(refusal(CLEAN.replace("3.25", "soon"))).contains("line 3", "'soon'");
    assertThat(refusal(CLEAN.replace("3.25", "1"))).contains("line 3", "before the end");
    assertThat(refusal(CLEAN.replace("3.25", "3,25"))).contains("line 3", "8 cells");

    assertThat(refusal(CLEAN.replace("p2", ""))).contains("line 4", "'participant' cell is empty");
    assertThat(refusal(CLEAN.replace("-1", "7"))).contains("line 4", "from -1 to 1");
    assertThat(refusal(CLEAN.replace("256", "0"))).contains("line 4", "rate");
    assertThat(refusal(CLEAN.replace("label", "class"))).contains("no column 'label'", "--target");
    assertThat(refusal(CLEAN.replace("start", "End"))).contains("two columns named 'end'");
    assertThat(refusal("file,participant,label\n")).contains("no trials");
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyFileIsLookedFor() {
    assertThat(refusal("file,participant,label\n" + "absent,p,x\n".repeat(1_000_001)))
        .contains("line 1000002", "at most 1000000 rows");
  }

  @Test
  void aCutLastLineIsLeftOutAndAShortRowIsNamed() throws IOException {
    assertThat(read(CLEAN + "a.csv,p3,ca", "label").rows()).hasSize(3);
    assertThat(read(CLEAN + "a.csv,p3,calm,1,2,1,12", "label").rows()).hasSize(3);
    assertThat(warnings)
        .hasSize(2)
        .allMatch(warning -> warning.contains("line 5: the last line seems to be cut"));
    assertThat(read(CLEAN + "a.csv,p3,calm\n", "label").rows()).hasSize(4);
    assertThat(warnings.get(2)).contains("line 5: has 3 cells", "'start'");
  }

  @Test
  void unitsAreReadAndATotalIsLeftOut() throws IOException {
    String inMillis = CLEAN.replace("1.5", "1500").replace("3.25", "3250");
    for (String text :
        List.of(
            CLEAN.replace("rate\n", "rate\n-,-,-,(s),(s),,Hz\n") + "Total,,,1.5,4.75,-0.5,\n",
            inMillis.replace("rate\n", "rate\n,,,ms,ms,,\n"),
            inMillis.replace("start,end", "Start (ms),end [ms]"))) {
      assertThat(read(text, "label").trials())
          .extracting(Trial::start, Trial::end)
          .containsExactly(tuple(1.5, 3.25), tuple(0.0, Double.POSITIVE_INFINITY));
    }
    assertThat(warnings).singleElement().asString().contains("line 6", "'Total' is no trial");
    assertThat(refusal(CLEAN.replace("start", "start (samples)")))
        .contains("line 1", "s, ms or min");
  }

  @Test
  void anUnquotedCommaInTheHeaderIsNamed() {
    assertThat(refusal(CLEAN.replace("valence", "valence (low, high)")))
        .contains("line 1", "8 names", "7 cells", "quotes");
    assertThat(refusal("name, first,file,participant,label\nx,a.csv,p1,calm\n"))
        .contains("line 1", "5 names", "4 cells");
  }

  @Test
  void aLabelThatOccursOnceIsNamedWithItsLine() throws IOException {
    read(
        "file,participant,label,start,end\na.csv,p,calm,0,1\na.csv,p,clam,1,2\na.csv,p,calm,2,3\n",
        "label");
    assertThat(warnings).singleElement().asString().contains("line 3", "'clam' occurs only here");
  }

  @Test
  void aTimeThatIsNotKnownIsRefused() {
    assertThat(refusal(CLEAN.replace("calm,1.5", "calm,n/a"))).contains("line 3", "start", "'n/a'");
    assertThat(refusal(CLEAN.replace("3.25", "NaN"))).contains("line 3", "end", "'NaN'");
  }

  @Test
  void rowsOfDifferentLabelsThatOverlapAreNamedWithBothLines() throws IOException {
    String rows =
        "file,participant,label,start,end\na.csv,p,calm,0,4\na.csv,p,tense,4,8\na.csv,p,calm,8,12\na.csv,p,tense,12,16\na.csv,p,baseline,0,9\n";
    read(rows, "label");
    assertThat(warnings).isEmpty();
    read(rows.replace("tense,12", "tense,"), "label");
    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).contains("line 5", "line 2");
    assertThat(warnings.get(1)).contains("line 5", "line 4");
  }

  @Test
  void anOverlapIsFoundWheneverThereIsOne() {
    Random random = new Random(6);
    RecordingSource source = Recordings.source(folder.resolve("a.csv"), ReadOptions.NONE);
    for (int round = 0; round < 2000; round++) {
      List<Trial> rows =
          random
              .ints(4, 0, 30)
              .mapToObj(
                  start ->
                      new Trial(
                          "",
                          "p",
                          "l" + random.nextInt(3),
                          source,
                          start,
                          start + 1 + random.nextInt(12),
                          null,
                          ""))
              .toList();
      warnings.clear();
      StudyChecks.warnOfOverlaps(new Study("", rows), warnings::add);
      assertThat(!warnings.isEmpty())
          .isEqualTo(
              rows.stream()
                  .anyMatch(
                      a ->
                          rows.stream()
                              .anyMatch(
                                  b ->
                                      !a.label().equals(b.label())
                                          && a.start() < b.end()
                                          && b.start() < a.end())));
    }
  }

  @Test
  void onlyASiteThatIsFlatEverywhereIsLeftOut() throws IOException {
    ReadOptions told = ReadOptions.NONE.withRate(128);
    List<RecordingSource> sources =
        List.of(
            Recordings.source(
                Files.writeString(folder.resolve("1.csv"), "F3,Cz,F4\n1,0,5\n2,0,5\n"), told),
            Recordings.source(
                Files.writeString(
                    folder.resolve("2.csv"), "Cz,F4,F3\n" + "3,5,1\n".repeat(20_000) + "3,6,1\n"),
                told));
    assertThat(FlatSites.leftOut(Site.listOf("F3", "Cz", "F4"), sources, warnings::add))
        .isEqualTo(Site.listOf("F3", "F4"));
    assertThat(warnings).singleElement().asString().contains("flat in every recording", "Cz");
  }

  @Test
  void anyColumnCanHoldTheClasses() throws IOException {
    Study study =
        read(
            "file,participant,label,Mood\na.csv,p1,baseline,\na.csv,p1,x,1.0\na.csv,P1,x,1\na.csv,p1,y,\n",
            "mood");
    assertThat(study.rows()).extracting(Trial::label).containsExactly("baseline", "1", "1");
    assertThat(study.participants()).containsExactly("p1");
    assertThat(String.join("\n", warnings))
        .contains("line 4: the participant 'P1' is taken to be 'p1'", "line 5: has no 'mood'");
  }

  @Test
  void rowsShareTrialsAndSourcesAndCanBeSimulated() throws IOException {
    List<Trial> rows =
        read(
                "file,participant,label,trial,rate,simulated\na.csv,p,x,7,128,\n./a.csv,p,x,7,128,no\na.csv,p,y,,128,TRUE\n",
                "label")
            .rows();
    assertThat(rows.get(1).id()).isEqualTo(rows.get(0).id()).isNotEqualTo(rows.get(2).id());
    assertThat(rows.get(1).source()).isEqualTo(rows.get(0).source());
    assertThat(rows).extracting(row -> info(row).simulated()).containsExactly(false, false, true);
  }

  private static RecordingInfo info(Trial row) {
    try (Recording recording = row.source().open(Feedback.NONE)) {
      return recording.info();
    }
  }

  private Study read(String text, String target) throws IOException {
    return StudyTable.read(
        Files.writeString(folder.resolve("study.csv"), text),
        ReadOptions.NONE,
        target,
        warnings::add);
  }

  private String refusal(String text) {
    return Assertions.assertThrows(InputException.class, () -> read(text, "label")).getMessage();
  }
}
