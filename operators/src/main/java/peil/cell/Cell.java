package peil.cell;

import peil.signalling.Mib;

/**
 * A cell whose MIB has passed its CRC. Positions are in the recording's samples.
 *
 * @param mib of the first radio frame
 * @param startSample where that frame begins, on the strongest path
 * @param clockPpm how much faster the recording's clock runs than the cell's
 * @param powerDb of its pilots, against full scale
 * @param meanStart as {@code startSample}, on the mean of the paths, which tracking follows
 * @param clarity how well its PBCH came through, summed over the radio frames of the search
 */
public record Cell(
    int id,
    Mib mib,
    double startSample,
    double cfoHz,
    double clockPpm,
    double powerDb,
    double meanStart,
    double clarity) {}
