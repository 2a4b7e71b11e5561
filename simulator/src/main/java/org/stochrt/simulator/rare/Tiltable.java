package org.stochrt.simulator.rare;

/** Work that can be drawn under any tilt. */
interface Tiltable {
  /** Returns it tilted by exp(θ load), where no part's load is above the cap. */
  TiltableTime.Tilted tilted(double theta, long cap);
}
