package org.affectstream.core.recording.reading;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.affectstream.core.signal.Site;
import org.junit.jupiter.api.Test;

class SiteLabelsTest {
  @Test
  void findsTheSiteInEverySpelling() {
    assertThat(
            sites(
                "FP1",
                "Fc5.",
                "Cz..",
                "EEG O1",
                "EEG.AF3",
                "RAW_TP9",
                "EEG F1-Ref",
                "EEG T3-LE",
                "C3-A2",
                "C4:M1",
                "P3-AVG",
                " t6 ",
                "EEG_Pz",
                "A2"))
        .isEqualTo("Fp1 FC5 Cz O1 AF3 TP9 F1 T7 C3 C4 P3 P8 Pz A2");
  }

  @Test
  void bipolarPairsConnectorsAndNumbersNameNoSite() {
    assertThat(sites("EEG Fpz-Cz", "EEG Pz-Oz", "EEG 1", "1", "EEG A2-A1", "Delta_TP9", "CQ.AF3"))
        .isEqualTo("- - - - - - -");
    assertThat(sites("EEG Fpz-Cz")).isEqualTo("-");
    assertThat(sites("A1", "A2", "A3", "C3", "F4")).isEqualTo("- - - - -");
  }

  @Test
  void tellsOtherSignalsFromEeg() {
    assertThat(
            List.of(
                "EOG horizontal",
                "VEOG",
                "HEO",
                "ECG ECG1",
                "EMG",
                "Resp oro-nasal",
                "Temp",
                "GSR1",
                "POL E",
                "DIG DTRIG",
                "Status",
                "Trigger",
                "Right AUX",
                "Accel X",
                "EXG1",
                "EEG.Counter",
                "EEG.RawCq",
                "AF3_CQ"))
        .allMatch(SiteLabels::isOtherSignal);
    assertThat(List.of("EXG Channel 0", "EEG 1", "Fp1", "POz", "FCC3h", "E12", "EEG Fpz-Cz"))
        .noneMatch(SiteLabels::isOtherSignal)
        .allMatch(SiteLabels::isElectrode);
  }

  private static String sites(String... labels) {
    return SiteLabels.sitesOf(List.of(labels)).stream()
        .map(site -> site.map(Site::name).orElse("-"))
        .collect(Collectors.joining(" "));
  }
}
