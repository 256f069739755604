import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { DownloadProgress } from '../../src/download.js';
import { UploadProgress } from '../../src/element.js';
import { anchorsOf, blocksOf, linksOf, PAGES, type Block } from '../support/docs/pages.js';
import { typeErrors } from '../support/docs/type-errors.js';

describe('the TypeScript in the docs', () => {
  // An example application has dependencies of its own, and its build checks its types.
  const blocks = blocksOf('ts', 'tsx').filter(({ file }) => !file?.startsWith('demo/apps/'));
  const wrong: Block = {
    page: 'docs/wrong.md',
    line: 1,
    language: 'ts',
    code: `import { TransferQueue } from 'upload-progress/core';
      import 'upload-progress/transfer-queue';
      new TransferQueue({ protocol: 'ftp' });`,
  };
  let errors: Map<Block, string[]>;
  beforeAll(() => void (errors = typeErrors([...blocks, wrong])), 180_000);

  it('compiles under strict, each block on its own', () => {
    expect(blocks).not.toEqual([]);
    expect(blocks.flatMap((block) => errors.get(block))).toEqual([]);
  });

  it('would not with a private module or a wrong option', () => {
    expect(errors.get(wrong)).toEqual([
      expect.stringMatching(/^docs\/wrong.md:3 .*transfer-queue/),
      expect.stringMatching(/^docs\/wrong.md:4 .*ftp/),
    ]);
  });
});

describe('the examples for frameworks', () => {
  const blocks = blocksOf('js', 'jsx', 'ts', 'tsx', 'html', 'vue', 'svelte');

  it('each name a file that the tests run', () => {
    const examples = blocks.filter(({ page }) => page === 'docs/frameworks.md');
    expect(examples).not.toEqual([]);
    expect(examples.filter(({ file = '' }) => !/^(demo|test\/support)\/apps\//.test(file))).toEqual([]);
  });

  it.each(blocks.filter(({ file }) => file))('have the code of $file', ({ file, code }) => {
    expect(code).toBe(readFileSync(file, 'utf8').replaceAll('\r\n', '\n'));
  });
});

it('the HTML in the docs gives the elements only attributes that they have', () => {
  const elements = { upload: UploadProgress, download: DownloadProgress };
  const ofAnyControl = /^(id|class|style|lang|dir|hidden|slot|title|form|(aria|data)-.+)$/;
  const frameworkBinding = /^([:@.?[(#*]|v-)/;
  const used = blocksOf('html').flatMap(({ page, line, code }) =>
    [...code.matchAll(/<(upload|download)-progress((?:"[^"]*"|'[^']*'|[^>])*)>/g)].flatMap(([, kind, attributes]) =>
      [...attributes.matchAll(/([^\s=/]+)(?:=(?:"[^"]*"|'[^']*'|\S+))?/g)].map(([, name]) => ({
        place: `${page}:${line}`,
        name,
        known: elements[kind].observedAttributes.includes(name),
      })),
    ),
  );

  expect(used.filter(({ known }) => known)).not.toEqual([]);
  expect(used.filter(({ name, known }) => !known && !ofAnyControl.test(name) && !frameworkBinding.test(name))).toEqual(
    [],
  );
});

it('every relative link in the docs leads to a file, and to a heading if it names one', () => {
  const links = PAGES.flatMap((page) => linksOf(page).map((target) => ({ page, target }))).filter(
    ({ target }) => !/^[a-z]+:/.test(target),
  );
  const broken = links.filter(({ page, target }) => {
    const [path, anchor] = decodeURI(target).split('#');
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && file.endsWith('.md') && !anchorsOf(file).includes(anchor));
  });

  expect(links).not.toEqual([]);
  expect(broken).toEqual([]);
});
