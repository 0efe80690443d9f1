export interface ListedEntry {
  readonly name: string;
  readonly isDirectory: boolean;
}

/** The page that lists the directory with these names in its URL. */
export function listingPage(names: readonly string[], entries: readonly ListedEntry[]): string {
  const title = `Directory listing for ${escapeHtml(['', ...names, ''].join('/'))}`;
  const items = entries.map(({ name, isDirectory }) => {
    const slash = isDirectory ? '/' : '';
    return `<li><a href="${escapeHtml(encodeURIComponent(name))}${slash}">${escapeHtml(name)}${slash}</a></li>`;
  });
  const head = ['<!DOCTYPE html>', '<meta charset="utf-8">', `<title>${title}</title>`];
  return [...head, `<h1>${title}</h1>`, '<ul>', ...items, '</ul>', ''].join('\n');
}

const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '#39' };

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&${ENTITIES[character]};`);
}
