import { readdirSync, readFileSync } from 'node:fs';

export interface Block {
  page: string;
  /** The line of the opening fence. */
  line: number;
  language: string;
  code: string;
  /** The file that it is a copy of, which its fence names as `file=path`. */
  file?: string;
}

const FENCED = /^( *)(`{3,})(\w*)(?: file=(\S+))?.*\n([^]*?)^\1\2 *$/gm;

export const PAGES = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

const read = (page: string) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');

/** The fenced blocks of these languages, on every page. */
export function blocksOf(...languages: string[]): Block[] {
  return PAGES.flatMap((page) => {
    const text = read(page);
    return [...text.matchAll(FENCED)].map(({ 3: language, 4: file, 5: code, index }) => {
      return { page, line: text.slice(0, index).split('\n').length, language, code, file };
    });
  }).filter(({ language }) => languages.includes(language));
}

const proseOf = (page: string) => read(page).replace(FENCED, '');

/** The targets of a page's links and images. */
export function linksOf(page: string): string[] {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '');
  const links = prose.matchAll(/\]\(([^)\s]+)|^\[[^\]^]+\]: +(\S+)|\b(?:href|src|srcset)="([^"]+)"/gm);
  return [...links].map(([, inline, reference, attribute]) => inline ?? reference ?? attribute);
}

/** The anchors that GitHub gives a page's headings. */
export function anchorsOf(page: string): string[] {
  const slugs = [...proseOf(page).matchAll(/^#+ +(.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}
