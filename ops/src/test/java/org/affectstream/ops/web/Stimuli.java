package org.affectstream.ops.web;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import javax.imageio.ImageIO;
import org.affectstream.web.experiment.Experiment;

/** A lab's own stimuli, for the browser's tests. */
final class Stimuli {
  private static final String RECORD_CLIP =
      """
      const canvas = Object.assign(document.createElement('canvas'), {width: 160, height: 120});
      const pen = canvas.getContext('2d');
      const recorder = new MediaRecorder(canvas.captureStream(), {mimeType: 'video/webm;codecs=vp8'});
      return (async () => {
        const recorded = new Promise(resolve => recorder.ondataavailable = resolve);
        recorder.start();
        for (let frame = 0; frame < 15; frame++) {
          pen.fillRect(10 * frame, 0, 5, 120);
          await new Promise(resolve => setTimeout(resolve, 40));
        }
        recorder.stop();
        return btoa(String.fromCharCode(...new Uint8Array(await (await recorded).data.arrayBuffer())));
      })();
      """;

  private Stimuli() {}

  /** Pictures sad1, glad1, sad2 and so on, with norms that rise with their number. */
  static Experiment pictures(Path folder, int perClass, String settings) throws IOException {
    ByteArrayOutputStream picture = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(500, 400, BufferedImage.TYPE_INT_RGB), "png", picture);
    return experiment(folder, perClass, settings, "png", picture.toByteArray());
  }

  /** A clip of about half a second for each class, which the browser records. */
  static Experiment clips(Path folder, Browser browser, String settings) throws IOException {
    return experiment(
        folder,
        1,
        settings,
        "webm",
        Base64.getDecoder().decode(String.valueOf(browser.run(RECORD_CLIP))));
  }

  private static Experiment experiment(
      Path folder, int perClass, String settings, String extension, byte[] content)
      throws IOException {
    Files.createDirectories(folder);
    StringBuilder norms = new StringBuilder("Theme,Valence_mean\n");
    for (int i = 1; i <= perClass; i++) {
      Files.write(folder.resolve("sad" + i + "." + extension), content);
      Files.write(folder.resolve("glad" + i + "." + extension), content);
      double step = 0.9 * i / perClass;
      norms.append("sad" + i + "," + (1.35 + step) + "\nglad" + i + "," + (5.3 + step) + "\n");
    }
    Files.writeString(folder.resolve("norms.csv"), norms);
    String file =
        "{\"folder\": \".\", \"norms\": \"norms.csv\", \"trialsPerClass\": "
            + perClass
            + ", "
            + settings.replace('\'', '"')
            + "}";
    return Experiment.read(Files.writeString(folder.resolve("experiment.json"), file));
  }
}
