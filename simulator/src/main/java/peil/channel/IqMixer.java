package peil.channel;

/** Unbalances the two branches, which mirrors part of all that arrives about the centre. */
final class IqMixer implements Impairment<Fault.IqImbalance> {
  @Override
  public void receive(Fault.IqImbalance fault, Signal signal) {
    double gain = Math.pow(10, fault.gainDb() / 20);
    float ofQ = (float) (gain * Math.cos(Math.toRadians(fault.phaseDegrees())));
    float ofI = (float) (-gain * Math.sin(Math.toRadians(fault.phaseDegrees())));
    float[] re = signal.samples().re();
    float[] im = signal.samples().im();
    for (int n = 0; n < im.length; n++) {
      im[n] = ofQ * im[n] + ofI * re[n];
    }
  }
}
