import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, describe, expect, inject, it } from 'vitest';

const installed = join(inject('app'), 'node_modules/upload-progress');
const root = mkdtempSync(join(tmpdir(), 'upload-progress-consumers-'));

/** A project outside this one, which has the built package, its dependencies and the named others. */
function project(name: string, others: string[] = []): string {
  const folder = join(root, name);
  cpSync(installed, join(folder, 'node_modules/upload-progress'), { recursive: true });
  cpSync('test/fixtures/consumers', folder, { recursive: true });
  for (const dependency of ['lit', 'axios', 'hash-wasm', ...others]) {
    const link = join(folder, 'node_modules', dependency);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(resolve('node_modules', dependency), link, 'junction');
  }
  return folder;
}

afterAll(() => rmSync(root, { recursive: true }));

describe('the published types', () => {
  /** The errors in a consumer's file and in our declarations, as a project without `skipLibCheck` sees them. */
  function typeErrors(folder: string, file: string): string {
    const options: ts.CompilerOptions = {
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.Preserve,
      jsx: file.endsWith('x') ? ts.JsxEmit.ReactJSX : undefined,
      types: [],
    };
    const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => folder };
    const program = ts.createProgram([join(folder, file)], options, host);
    const checked = program.getSourceFiles().filter(({ fileName }) => fileName.includes('upload-progress-consumers-'));
    expect(checked.length).toBeGreaterThan(10);
    return ts.formatDiagnostics(
      checked.flatMap((source) => program.getSemanticDiagnostics(source)),
      host,
    );
  }

  it('know the tags and events in a project without React', () => {
    expect(typeErrors(project('plain'), 'dom.ts')).toBe('');
  });

  it('do no harm where React is installed without its types', () => {
    expect(typeErrors(project('untyped', ['react']), 'dom.ts')).toBe('');
  });

  it('know the tags, settings and events in React’s JSX', () => {
    expect(typeErrors(project('react', ['react', '@types/react']), 'react.tsx')).toBe('');
  });
});

it('imports every entry in Node, and a second copy too, and then lets Node exit', () => {
  const folder = project('node');
  cpSync(installed, join(folder, 'node_modules/second-copy'), { recursive: true });
  const locales = readdirSync('src/locales/tags').map((file) => `/locales/${file.replace('.ts', '')}`);
  const script = `
    for (const name of ['upload-progress', 'second-copy']) {
      for (const entry of ${JSON.stringify(['/core', '/element', '', '/download', ...locales])}) await import(name + entry);
    }
    const [first, second] = [await import('upload-progress'), await import('second-copy')];
    const registered = customElements.get('upload-progress');
    console.log(registered === first.UploadProgress, registered === second.UploadProgress, typeof document);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    env: { ...process.env, FORCE_COLOR: '0' },
    timeout: 180_000,
  });
  expect(String(output).trim()).toBe('true false undefined');
});
