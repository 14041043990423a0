// A site profile as curves. Both are empty while nothing is amiss.
import { curves } from "./plots.js";

const SPACING_HZ = 15000;
const FLOOR_DB = -45;
const PREFIX_US = 4.7;
const ratio = (db) => 10 ** (db / 10);

/** A spur's or a band's power is that of all of it, against the signal on all the subcarriers. */
export function spectrum(site, prb) {
  const count = 12 * prb;
  const hz = site?.noise_db == null ? [] : Array.from({ length: count + 1 }, (_, k) => (k - count / 2) * SPACING_HZ);
  const sources = [...(site?.noise_bands ?? []), ...(site?.spurs ?? []).map((spur) => ({ ...spur, width_hz: SPACING_HZ }))];
  const share = (source, at) => (Math.abs(at - source.hz) <= source.width_hz / 2 ? (count * SPACING_HZ) / source.width_hz : 0);
  const level = (at) => sources.reduce((sum, source) => sum + share(source, at) * ratio(source.power_db), ratio(site.noise_db));
  curves("spectrum", hz.map((at) => at / 1000), new Map([["power", hz.map((at) => 10 * Math.log10(level(at)))]]), { range: [FLOOR_DB, 25] });
}

/** The record leaves out the taps without power. */
export function delays(site) {
  const taps = site?.delay_profile ?? [];
  const step = Math.min(0.5, ...taps.slice(1).map((tap, i) => tap.delay_us - taps[i].delay_us));
  const points = taps.flatMap(({ delay_us, power_db }, i) => [
    ...(delay_us - (taps[i - 1]?.delay_us ?? -Infinity) > 1.5 * step ? [[delay_us - step / 2, FLOOR_DB]] : []),
    [delay_us, Math.max(FLOOR_DB, power_db)],
    ...((taps[i + 1]?.delay_us ?? Infinity) - delay_us > 1.5 * step ? [[delay_us + step / 2, FLOOR_DB]] : []),
  ]);
  const all = points.length ? [[-5, FLOOR_DB], ...points, [19, FLOOR_DB]] : [];
  const marks = [{ frame: PREFIX_US, colour: "#d5dae2", share: 1 }];
  curves("delays", all.map(([us]) => us), new Map([["power", all.map(([, db]) => db)]]), { range: [FLOOR_DB, 0], marks });
}
