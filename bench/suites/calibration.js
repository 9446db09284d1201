import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrate, curve } from '../../src/index.ts';
import { figure, python, scratch, sideBySide, target } from '../harness.js';

export async function calibration() {
  const market = 'eur-2024-06-10';
  const { rates, swaptions, settings } = await calibrate({ market });
  const { ours } = await sideBySide({ ours: () => calibrate({ market }) }, 5);
  const show = ({ meanReversion, volatility }) =>
    `ms, to ${meanReversion.toFixed(5)} and ${(1e4 * volatility).toFixed(2)}bp`;
  figure(
    `pathwise, Hull-White on ${swaptions.length} swaptions, file and bootstrap included`,
    1000 * ours,
    show(rates),
  );

  const file = join(scratch, 'quotes.json');
  const { points } = await curve({ market, at: Array.from({ length: 45 }, (_, i) => `${i + 1}Y`) });
  writeFileSync(file, JSON.stringify({ asOf: settings.asOf, points, swaptions }));
  const peer = python('QuantLib', 'calibration.py', file);
  if (!peer) return figure('QuantLib', 'not installed');
  figure('QuantLib, on a ready curve', 1000 * peer.seconds, show(peer));
  target('pathwise over QuantLib', peer.seconds / ours, { atLeast: 1 });
}
