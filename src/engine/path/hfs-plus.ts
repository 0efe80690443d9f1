import { toNfd } from './unicode';
import { mapUnitsBy } from './unit-table';

/** Runs of what HFS+ decomposes: all but three ranges, and the scripts with compositions that came after Unicode 3.2. */
// eslint-disable-next-line no-misleading-character-class -- These are ends of ranges, and combine with nothing.
const DECOMPOSABLE = /[^\u2000-\u2fff\uf900-\ufaff\u{2f800}-\u{2faff}\u1b00-\u1b7f\u{11000}-\u{11fff}]+/gu;
const ESCAPED_BYTE = /[\udc80-\udcff]/gu;
const IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** The table of Apple's Technical Note 1150. It leaves out the letters that never reach it, as they decompose. */
const lowerCase = mapUnitsBy(`
  41-5a>61 c6>e6 d0>f0 d8>f8 de>fe 110>111 126>127 132>133 13f-141/2>140 14a>14b 152>153 166>167 181>253
  182-184/2>183 186>254 187>188 189-18a>256 18b>18c 18e>1dd 18f>259 190>25b 191>192 193>260 194>263 196>269 197>268
  198>199 19c>26f 19d>272 19f>275 1a2-1a4/2>1a3 1a7>1a8 1a9>283 1ac>1ad 1ae>288 1b1-1b2>28a 1b3-1b5/2>1b4 1b7>292
  1b8>1b9 1bc>1bd 1c4-1ca/3>1c6 1c5-1cb/3>1c6 1e4>1e5 1f1>1f3 1f2>1f3 391-3a1>3b1 3a3-3a9>3c3 3e2-3ee/2>3e3 402>452
  404-406>454 408-40b>458 40f>45f 410-418>430 41a-42f>43a 460-474/2>461 478-480/2>479 490-4be/2>491 4c3-4cb/4>4c4
  531-556>561 10a0-10c5>10d0 2160-216f>2170 ff21-ff3a>ff41
`);

/** The form in which HFS+ stores a name. A byte that is not UTF-8 becomes `%` and two digits. */
export function toHfsPlusForm(name: string): string {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).slice(2).toUpperCase()}`;
  return name.replace(ESCAPED_BYTE, escape).replace(DECOMPOSABLE, toNfd);
}

/** The form in which HFS+ compares a stored name. */
export function foldHfsPlus(name: string): string {
  const folded = lowerCase(name.replace(IGNORED, ''));
  // An entry must not take the place of `.` or `..`.
  return /^\.{0,2}$/.test(folded) ? name : folded;
}
