package org.affectstream.core.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Recording;
import org.affectstream.core.recording.RecordingInfo;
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
    assertThat(warnings).last().asString().contains("line 5: has 3 cells", "'start'");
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
