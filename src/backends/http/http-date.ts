const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** The three forms that a server must accept (RFC 9110, 5.6.7). `Date.parse` would take nearly any text for a date. */
const FORMS = [
  /^\w{3}, (?<day>\d\d) (?<month>\w{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^\w{6,9}, (?<day>\d\d)-(?<month>\w{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^\w{3} (?<month>\w{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/,
];

/** Milliseconds since 1970, or `undefined` if the text is no HTTP date. */
export function parseHttpDate(text = ''): number | undefined {
  const {
    day = '',
    month = '',
    year = '',
    time = '',
  } = FORMS.map((form) => form.exec(text)).find(Boolean)?.groups ?? {};
  const monthNumber = String(MONTHS.indexOf(month) + 1).padStart(2, '0');
  const date = Date.parse(`${fullYear(year)}-${monthNumber}-${day.replace(' ', '0')}T${time}Z`);
  return Number.isNaN(date) ? undefined : date;
}

export function formatHttpDate(time: number): string {
  return new Date(time).toUTCString();
}

/** Two digits mean the latest such year that is at most 50 years ahead. */
function fullYear(year: string): string {
  if (year.length !== 2) return year;
  const latest = new Date().getUTCFullYear() + 50;
  return String(latest - ((latest - Number(year)) % 100));
}
