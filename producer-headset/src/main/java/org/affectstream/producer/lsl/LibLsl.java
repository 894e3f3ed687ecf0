package org.affectstream.producer.lsl;

import com.sun.jna.Library;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The part of liblsl's C API that is used. A method such as {@code createInlet} is the function
 * {@code lsl_create_inlet}. Timeouts are seconds, and {@code error} is an out-parameter.
 */
interface LibLsl extends Library {
  int NO_ERROR = 0;
  int TIMEOUT = -1;
  int FORMAT_DOUBLE = 2;
  int FORMAT_STRING = 3;

  double localClock();

  @Nullable Pointer createContinuousResolver(double forgetAfter);

  int resolverResults(Pointer resolver, Pointer[] infos, int most);

  void destroyContinuousResolver(Pointer resolver);

  @Nullable Pointer createStreaminfo(
      String name, String type, int channels, double rate, int format, String sourceId);

  void destroyStreaminfo(Pointer info);

  String getName(Pointer info);

  String getType(Pointer info);

  String getSourceId(Pointer info);

  String getHostname(Pointer info);

  String getUid(Pointer info);

  int getChannelCount(Pointer info);

  double getNominalSrate(Pointer info);

  int getChannelFormat(Pointer info);

  @Nullable Pointer getXml(Pointer info);

  void destroyString(Pointer text);

  Pointer getDesc(Pointer info);

  Pointer appendChild(Pointer element, String name);

  Pointer appendChildValue(Pointer element, String name, String value);

  @Nullable Pointer createInlet(Pointer info, int bufferSeconds, int longestChunk, int recover);

  void destroyInlet(Pointer inlet);

  @Nullable Pointer getFullinfo(Pointer inlet, double timeout, int[] error);

  void openStream(Pointer inlet, double timeout, int[] error);

  double timeCorrection(Pointer inlet, double timeout, int[] error);

  NativeLong pullChunkD(
      Pointer inlet,
      DoubleBuffer values,
      double[] stamps,
      NativeLong valueCount,
      NativeLong stampCount,
      double timeout,
      int[] error);

  double pullSampleStr(Pointer inlet, Pointer[] texts, int count, double timeout, int[] error);

  double pullSampleD(Pointer inlet, double[] values, int count, double timeout, int[] error);

  @Nullable Pointer createOutlet(Pointer info, int chunk, int bufferSeconds);

  int pushSampleDt(Pointer outlet, double[] values, double stamp);

  void destroyOutlet(Pointer outlet);
}
