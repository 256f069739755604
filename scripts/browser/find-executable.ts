import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path that the environment variable `setting` gives, or else the first command on `PATH`, or a usual place. */
export function findExecutable(setting: string, commands: string[], usualPlaces: string[] = []): string | undefined {
  const chosen = process.env[setting];
  if (!chosen) return [...placesOnPath(commands), ...usualPlaces].find(isExecutable);

  // Falling back would quietly test another browser than the one that was asked for.
  if (!isExecutable(chosen)) throw new Error(`${setting} is "${chosen}", which is not an executable file.`);
  return chosen;
}

function placesOnPath(commands: string[]): string[] {
  const directories = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const ending = process.platform === 'win32' ? '.exe' : '';
  return commands.flatMap((command) => directories.map((directory) => join(directory, command + ending)));
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
