import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';

export const isBrowserTest = (file: string): boolean => file.endsWith('.browser.test.ts');
export const isOracleTest = (file: string): boolean => file.startsWith('test/oracle/');
export const isPackageTest = (file: string): boolean => file.startsWith('test/package/');
export const isSlowTest = (file: string): boolean => file.startsWith('test/slow/');

/** The test files at a path, which is a file or a folder, named from the root of the project. */
export function testFilesAt(path: string): string[] {
  const files = existsSync(path) ? filesAt(path).filter((file) => file.endsWith('.test.ts')) : [];
  if (!files.length) throw new Error(`There is no test file at ${path}.`);
  return files.map((file) => relative('.', file).replaceAll(sep, '/'));
}

function filesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (name === 'node_modules' ? [] : filesAt(join(path, name))));
}
