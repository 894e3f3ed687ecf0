package org.affectstream.producer.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.affectstream.core.base.Feedback;
import org.affectstream.core.base.InputException;
import org.affectstream.core.recording.ReadOptions;
import org.affectstream.producer.device.DeviceOptions;
import org.affectstream.producer.live.Headset;
import org.affectstream.producer.lsl.LslNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RigTableTest {
  @TempDir Path folder;

  private List<Headset> read(String text, Charset charset) throws IOException {
    return RigTable.read(
        Files.writeString(folder.resolve("lab.csv"), text, charset),
        DeviceOptions.NONE,
        ReadOptions.NONE,
        new LslNetwork(line -> {}, Feedback.NONE),
        Feedback.NONE);
  }

  private static List<String> described(List<Headset> rig) {
    return rig.stream()
        .map(
            headset ->
                headset.id()
                    + " "
                    + headset.participant()
                    + " "
                    + headset.source().address()
                    + " "
                    + headset.source().describe())
        .toList();
  }

  @Test
  void aSpreadsheetsTableGivesTheSameRigAsACleanOne() throws IOException {
    String clean =
        """
        id,port,protocol,sites,participant,reference
        h1,serial:/dev/ttyUSB0,cyton,Fp1 Fp2 - - - - O1 O2,p1,
        h2,tcp:127.0.0.1:9000,,,,4.096
        """;
    String saved =
        "Room 2;;;;;\r\n\r\nID;Port;Protocol;Sites;Participant;Reference\r\nh1;/dev/ttyUSB0;Cyton;\"FP1, FP2,-,-,-,-,O1,O2\";p1;\r\n;;;;;\r\nh2;tcp:127.0.0.1:9000;;;;4,096\r\n";

    assertThat(described(read(clean, StandardCharsets.UTF_8)))
        .containsExactly(
            "h1 p1 serial:/dev/ttyUSB0 cyton at 250 Hz, gain 24, reference 4.5 V, sites Fp1,Fp2,O1,O2",
            "h2 h2 tcp:127.0.0.1:9000 ads1298 at 512 Hz, gain 6, reference 4.096 V, sites Fp1,Fp2,Fz,Cz,C3,C4,O1,O2")
        .isEqualTo(described(read(saved, StandardCharsets.UTF_16)));
  }

  @Test
  void aRowMayNameItsRoom() throws IOException {
    assertThat(read("id;port;Room\na;COM1; studio \nb;COM2;\n", StandardCharsets.UTF_8))
        .extracting(Headset::room)
        .containsExactly("studio", null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,COM2,, | two headsets called 'a'",
        "b,COM1,, | given twice",
        "b,,, | 'port' cell is empty",
        "b,COM2,fast, | must be a number",
        "b,COM2,,Fp1,Fp2 | put spaces",
        "b,COM2,4000, | raise --baud",
        "b,lsl:all,, | cannot be a row",
        "b,lsl:,, | needs a stream's name",
        "b,lsl:Muse,,Fp1 Fp1 | names Fp1 twice"
      })
  void aWrongRowIsNamed(String row, String message) {
    assertThatThrownBy(
            () -> read("id,port,rate,sites\na,COM1,,\n" + row + "\n", StandardCharsets.UTF_8))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("lab.csv, line 3", message);
  }
}
