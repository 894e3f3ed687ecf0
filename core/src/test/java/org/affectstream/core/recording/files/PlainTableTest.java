package org.affectstream.core.recording.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.core.recording.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainTableTest {
  private static final ReadOptions TOLD = ReadOptions.NONE.withRate(128).withUnit(Unit.MICROVOLT);
  private static final String CLEAN = "Fp1,Fp2\n" + "12.50,-1.25\n3.00,1234.75\n".repeat(4);

  @TempDir Path folder;

  @Test
  void everyWayOfSavingATableGivesTheSameSamples() throws IOException {
    Map<String, UnaryOperator<String>> ways = new LinkedHashMap<>();
    ways.put("as it is", text -> text);
    ways.put("CRLF", text -> text.replace("\n", "\r\n"));
    ways.put("CR", text -> text.replace("\n", "\r"));
    ways.put("no last line end", String::strip);
    ways.put("tabs", text -> text.replace(',', '\t'));
    ways.put("spaces", text -> text.replace(",", "   "));
    ways.put("decimal commas", text -> text.replace(',', ';').replace('.', ','));
    ways.put(
        "thousands", text -> text.replace(',', ';').replace('.', ',').replace("1234", "1.234"));
    ways.put(
        "quoted decimal commas", text -> text.replaceAll("([^,\n]+)", "\"$1\"").replace('.', ','));
    ways.put("Excel's hint", text -> "sep=;\n" + text.replace(',', ';'));
    ways.put("lower case and padding", text -> text.toLowerCase(Locale.ROOT).replace(",", " , "));
    ways.put(
        "a title and blank rows",
        text -> "Sitzung Müller, 3. März\n\n" + text.replace("\n3.", "\n,\n3."));
    ways.put("trailing commas", text -> text.replace("\n", ",\n"));
    ways.put("exponents", text -> text.replace("12.50", "1.25E+01"));
    ways.put("a row of units", text -> text.replace("Fp2\n", "Fp2\nµV,µV\n"));
    ways.put("a line cut in a cell", text -> text + "12.50,-1.2");
    ways.put("a line cut between cells", text -> text + "12.");
    ways.put("a row of dashes", text -> text.replace("Fp2\n", "Fp2\n-,-\n"));
    ways.put("a row of totals", text -> text + "Total,4934.00\n");
    ways.put("a footer", text -> text + "End of export\n");
    for (var way : ways.entrySet()) {
      for (String encoding : List.of("UTF-8", "+UTF-8", "+UTF-16LE", "UTF-16BE", "windows-1252")) {
        String text = (encoding.startsWith("+") ? "\uFEFF" : "") + way.getValue().apply(CLEAN);
        Loaded read =
            Loaded.from(
                Files.write(folder.resolve("t.csv"), text.getBytes(encoding.replace("+", ""))),
                TOLD);
        assertThat(read.names()).as(way.getKey() + " " + encoding).containsExactly("Fp1", "Fp2");
        assertThat(read.microvolts(0))
            .as(way.getKey() + " " + encoding)
            .containsExactly(12.5, 3, 12.5, 3, 12.5, 3, 12.5, 3);
        assertThat(read.microvolts(1)).as(way.getKey() + " " + encoding).startsWith(-1.25, 1234.75);
        assertThat(read.summary().gaps()).isEmpty();
      }
    }
  }

  @Test
  void anyDoubleInAnyNotationIsReadToTheSameBits() throws IOException {
    Random random = new Random(5);
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < 5000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(14) - 5);
      cells.add(
          i % 3 == 0
              ? Double.toString(value)
              : String.format(
                  Locale.ROOT, "%." + random.nextInt(12) + (i % 3 == 1 ? "f" : "e"), value));
    }
    assertThat(Loaded.from(file("Cz\n" + String.join("\n", cells) + "\n"), TOLD).microvolts(0))
        .containsExactly(
            cells.stream().mapToDouble(cell -> Double.parseDouble(cell) + 0.0).toArray());
  }

  @Test
  void unquotedDecimalCommasNeverBecomeExtraChannels() throws IOException {
    assertThat(Loaded.refusal(file("Fp1,Fp2\n12,5,13,5\n12,5,13,5\n"), TOLD))
        .contains("line 2", "4 cells");
    assertThat(Loaded.refusal(file("Cz\n12,5\n-3,25\n"), TOLD)).contains("line 2", "2 cells");
    assertThat(Loaded.refusal(file("12,5\n-3,25\n"), TOLD)).contains("decimal commas", "--montage");
  }

  @Test
  void whatIsAmbiguousNamesTheLineOrTheFlag() throws IOException {
    assertThat(Loaded.refusal(file(CLEAN))).contains("--rate");
    assertThat(Loaded.from(file(CLEAN), ReadOptions.NONE.withRate(128)).warnings())
        .contains("microvolts", "--unit");
    assertThat(Loaded.refusal(file("Cz\n0.00002\n-0.00001\n"), ReadOptions.NONE.withRate(128)))
        .contains("--unit V");
    assertThat(Loaded.refusal(file("Fp1,Fp2\n1,2\n3\n5,6\n"), TOLD)).contains("line 3", "1 cells");
    assertThat(Loaded.refusal(file("Fp1,Fp2\n1,2\n3,oops\n5,6\n"), TOLD))
        .contains("line 3", "'oops'", "'Fp2'");
    assertThat(Loaded.from(file("T3,T7\n1,2\n"), TOLD).warnings())
        .contains("T7 is named twice", "--montage");
    assertThat(Loaded.from(file("Cz,Fp1x\n1,2\n"), TOLD).warnings())
        .contains("'Fp1x'", "--channels");
    assertThat(Loaded.refusal(file("Fp1,Fp2\n"), TOLD)).contains("no rows of samples");
  }

  @Test
  void aSpreadsheetErrorInTheFirstCellIsNoComment() throws IOException {
    assertThat(Loaded.refusal(file("Fp1,Fp2\n#DIV/0!,2\n3,4\n5,6\n"), TOLD))
        .contains("line 2", "'#DIV/0!'", "'Fp1'");
    assertThat(Loaded.refusal(file("Cz\n1\n#WERT!\n3\n"), TOLD)).contains("line 3", "'#WERT!'");
    Loaded read = Loaded.from(file("Fp1,Fp2\n#N/A,2\n3,4\n5,6\n"), TOLD);
    assertThat(read.names()).containsExactly("Fp1", "Fp2");
    assertThat(read.microvolts(1)).containsExactly(2, 4, 6);
  }

  @Test
  void anEmptyCellIsNotANumberAndKeepsItsRow() throws IOException {
    Loaded read = Loaded.from(file("Fp1,Fp2\n,2\n3,\nNaN,NaN\n5,6\n"), TOLD);
    assertThat(Arrays.toString(read.microvolts(0)) + Arrays.toString(read.microvolts(1)))
        .isEqualTo("[NaN, 3.0, NaN, 5.0][2.0, NaN, NaN, 6.0]");
    assertThat(read.warnings()).contains("line 2", "line 3", "'Fp2'");
  }

  @Test
  void takesRateUnitsAndMarkersFromTheColumns() throws IOException {
    String rows =
        IntStream.range(0, 600)
            .mapToObj(
                i ->
                    i
                        + ","
                        + i * 4
                        + ",0.5,2,s01,"
                        + (i < 300 ? "calm" : "tense")
                        + ","
                        + (i == 7 ? "go" : "")
                        + "\n")
            .collect(Collectors.joining());
    Loaded read = Loaded.from(file(",Time (ms),C3 [mV],C4_uV,subject,label,event\n" + rows));
    assertThat(read.layout().rate()).isEqualTo(250);
    assertThat(read.names()).containsExactly("C3", "C4");
    assertThat(read.microvolts(0)).startsWith(500);
    assertThat(read.markers()).containsExactly("0 calm", "7 go", "300 tense");
    assertThat(read.warnings()).isEmpty();
  }

  @Test
  void aTableWithNoSiteNamesStillHasChannels() throws IOException {
    assertThat(Loaded.from(file("left,right\n1.5,2\n"), TOLD).names())
        .containsExactly("left", "right");
    assertThat(Loaded.from(file(",0,1\n0,1.5,2\n1,2.5,3\n"), TOLD).microvolts(0))
        .containsExactly(1.5, 2.5);
    assertThat(Loaded.from(file("1.5,2\n2.5,3\n"), TOLD).microvolts(0)).containsExactly(1.5, 2.5);
    assertThat(Loaded.from(file("1.5,2\n2.5,3\n"), TOLD.withMontage(List.of("O1", "O2"))).names())
        .containsExactly("O1", "O2");
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text);
  }
}
