import type { Transform } from './unicode';

/**
 * Maps each UTF-16 unit to one other, by a table of runs in hexadecimal. `61-7a>41` maps U+0061 to U+007A onto
 * the units from U+0041 on; `101-12f/2>100` maps every second one; `ff>178` maps one.
 */
export function mapUnitsBy(runs: string): Transform {
  let table: Map<number, number> | undefined;
  return (text) => {
    const units = (table ??= expand(runs));
    return text.replace(/[^]/g, (unit) => String.fromCharCode(units.get(unit.charCodeAt(0)) ?? unit.charCodeAt(0)));
  };
}

function expand(runs: string): Map<number, number> {
  const table = new Map<number, number>();
  for (const [, from = '', last = from, step = '1', to = ''] of runs.matchAll(/(\w+)(?:-(\w+))?(?:\/(\d))?>(\w+)/g)) {
    const first = parseInt(from, 16);
    const distance = parseInt(to, 16) - first;
    for (let unit = first; unit <= parseInt(last, 16); unit += Number(step)) table.set(unit, unit + distance);
  }
  return table;
}
