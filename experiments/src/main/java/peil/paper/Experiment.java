package peil.paper;

import java.util.List;
import java.util.Locale;

/** The experiments, in the paper's order. */
public enum Experiment {
  RECOVERY,
  SNR,
  COORDINATION,
  GATE,
  GENERALISATION,
  EFFICIENCY,
  TRANSFER;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Figure> run(Lab lab) {
    return switch (this) {
      case RECOVERY -> Recovery.run(lab);
      case SNR -> Sweeps.snr(lab);
      case COORDINATION -> Sweeps.coordination(lab);
      case GATE -> Trainings.gate(lab);
      case GENERALISATION -> Sweeps.generalisation(lab);
      case EFFICIENCY -> Trainings.efficiency(lab);
      case TRANSFER -> Trainings.transfer(lab);
    };
  }
}
