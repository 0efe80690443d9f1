// Holds today's API report against that of the release. Each released line must still be there, under the same entry
// point or declaration, unless __tests__/released/widened.json says what took its place and why that breaks no program.
import { readFileSync } from 'node:fs';

const WIDENED = '__tests__/released/widened.json';

/** The entry points and declarations. Several may have one name. */
function sectionsOf(report) {
  const texts = report.replaceAll('\r\n', '\n').trim().split('\n\n');
  return texts.map((text) => ({
    name: /^(?:abstract )?\S+ ([\w$/'"-]+)/.exec(text)?.[1] ?? text,
    lines: text.split('\n').map((line) => line.trim()),
  }));
}

/** A complaint for each released line that `report` has lost, and for each entry of the list that does not hold. */
export function lostLines(report) {
  const today = sectionsOf(report);
  const unused = new Set(JSON.parse(readFileSync(WIDENED, 'utf8')));
  const complaints = [];
  for (const { name, lines } of sectionsOf(readFileSync('__tests__/released/api-report.txt', 'utf8'))) {
    const missingFrom = (other) => lines.filter((line) => !other.includes(line));
    const namesakes = today.filter((each) => each.name === name).map((each) => each.lines);
    const [present = []] = namesakes.sort((a, b) => missingFrom(a).length - missingFrom(b).length);
    for (const line of missingFrom(present)) {
      const entry = [...unused].find((each) => each.in === name && each.was === line);
      if (entry?.reason && present.includes(entry.now)) unused.delete(entry);
      else complaints.push(`The released API is lost in ${name}: ${line}`);
    }
  }
  for (const entry of unused) complaints.push(`${WIDENED} has an entry that does not hold: ${JSON.stringify(entry)}`);
  if (complaints.length > 0) {
    complaints.push(`Restore each line. If one was only widened, list it in ${WIDENED}: { in, was, now, reason }.`);
  }
  return complaints;
}
