import { configError } from '../errors.js';
import type { ResolvedOptions, TransferOptions } from '../transport.js';
import { parseSize, parseSpeed } from './parse-size.js';
import { isRecordLike } from './values.js';

/** Reads one option, from a property's value or an attribute's text, or throws with what it expected. */
type Reader = (value: unknown) => unknown;

function expect<Value>(value: Value, holds: unknown, expected: string): Value {
  if (!holds) throw new RangeError(`use ${expected}`);
  return value;
}

/** Frameworks set a property to the text of its attribute, where an empty one means yes. */
export const flag = (value: unknown): boolean => value === '' || (Boolean(value) && value !== 'false');
const text: Reader = (value) => expect(value, typeof value === 'string', 'text');
const hook: Reader = (value) => expect(value, typeof value === 'function', 'a function');
const url: Reader = (value) => (typeof value === 'function' ? value : String(value).trim());
const flagOrUrl: Reader = (value) => /^(true)?$/.test(String(value)) || String(value);
const positiveSize: Reader = (value) =>
  expect(Math.floor(parseSize(value)), parseSize(value) >= 1, 'a size above zero');
const seconds: Reader = (value) => expect(Number(value), Number(value) >= 0, 'a number of seconds');

const count =
  (least: number): Reader =>
  (value) => {
    const number = Number(value);
    return expect(number, number >= least && Math.floor(number) === number, `a whole number from ${least} up`);
  };

const oneOf =
  (...choices: string[]): Reader =>
  (value) => {
    const choice = String(value).trim().toLowerCase();
    return expect(choice, choices.includes(choice), `one of ${choices.join(', ')}`);
  };

const pixels: Reader = (value) => {
  const size = String(value).replace(/\s|px/gi, '').replace(/[X×*]/, 'x');
  return expect(size, /^[1-9]\d*(x[1-9]\d*)?$/.test(size), 'pixels, such as 2048 or 1920x1080');
};

const ratio: Reader = (value) => {
  const shape = String(value).replace(/\s/g, '').replace(/[/x]/, ':').toLowerCase();
  const [width, height = 1] = shape.split(':').map(Number);
  return shape === 'free'
    ? shape
    : expect(`${width}:${height}`, width! > 0 && height > 0, 'free, or a ratio such as 1:1');
};

const record: Reader = (value) => {
  if (typeof value === 'function') return value;
  const parsed: unknown = typeof value === 'string' ? JSON.parse(value) : value;
  return expect(parsed, parsed instanceof Promise || isRecordLike(parsed), 'a JSON object');
};

const readers: Record<keyof TransferOptions, Reader> = {
  endpoint: url,
  protocol: oneOf('form', 'raw', 'chunked', 'tus', 's3', 'azure', 'active-storage', 'filepond', 'submit'),
  chunkSize: positiveSize,
  chunkFormat: oneOf('plupload', 'dropzone', 'resumable', 'flow', 'content-range', 'blueimp', 'cloudinary'),
  parallelChunks: count(1),
  filesPerRequest: count(1),
  maxRequestSize: positiveSize,
  uploadUrl: url,
  cancelEndpoint: text,
  trustedOrigins: text,
  s3: (value) => expect(value, typeof value === 'object', 'an object of functions'),
  persist: flag,
  persistKey: (value) => String(typeof value === 'number' ? value : text(value)),
  compress: oneOf('gzip', 'deflate'),
  checksum: (value) => oneOf('sha-256', 'sha-1', 'md5')(String(value).replace(/sha(?=\d)/i, 'sha-')),
  alreadyUploaded: hook,
  gatherLimit: positiveSize,
  maxSpeed: parseSpeed,
  transport: (value) => expect(value, 'send' in Object(value), 'an object with a send method'),
  method: (value) => expect(value, /^(?!get$|head$)[a-z]+$/i.test(String(value)), 'a method that has a body'),
  fieldName: text,
  headers: record,
  fields: record,
  valueFrom: text,
  successWhen: (value) =>
    expect(String(value).trim(), /^\s*[^\s=!<>]+\s*(=|$)/.test(text(value) as string), 'a path, or path=value'),
  withCredentials: flag,
  xsrfCookieName: text,
  xsrfHeaderName: text,
  withXsrfToken: flag,
  noCsrf: flag,
  csrfField: text,
  axios: hook,
  accept: text,
  multiple: flag,
  directory: flag,
  minSize: parseSize,
  maxSize: parseSize,
  maxFiles: count(1),
  minFiles: count(0),
  maxTotalSize: parseSize,
  noDuplicates: flag,
  deleteEndpoint: url,
  imageMax: pixels,
  imageMin: pixels,
  imageType: (value) =>
    oneOf(
      'jpeg',
      'png',
      'webp',
    )(
      String(value)
        .replace(/image\/|\./i, '')
        .replace(/jpg/i, 'jpeg'),
    ),
  imageQuality: (value) => expect(Number(value), Number(value) >= 0 && Number(value) <= 1, 'a number from 0 to 1'),
  stripMetadata: flag,
  crop: ratio,
  decodeImage: hook,
  validate: hook,
  transform: hook,
  manual: flag,
  concurrency: count(1),
  retries: count(0),
  retryDelay: seconds,
  stallTimeout: seconds,
  responseTimeout: seconds,
  progressEndpoint: text,
  probe: flagOrUrl,
  idempotencyKey: flag,
  noUnloadWarning: flag,
  noWakeLock: flag,
  shouldRetry: hook,
  isSuccess: hook,
};

const messages: Reader = (value) => {
  const table = record(value) as Record<string, { other?: unknown } | undefined>;
  const sound = Object.values(table).every((message) => typeof (message?.other ?? message ?? '') === 'string');
  return expect(table, sound, 'text, or an object with "other"');
};

/** An element's own settings are checked like options, so that a mistake in them is told of in the same way. */
const allReaders: Record<string, Reader> = {
  ...readers,
  variant: oneOf('full', 'compact', 'summary', 'gallery', 'avatar'),
  afterSubmit: oneOf('visit', 'show', 'stay'),
  units: oneOf('decimal', 'binary', 'bits'),
  strings: messages,
};

export const defaults: ResolvedOptions = {
  protocol: 'form',
  concurrency: 4,
  retries: 5,
  retryDelay: 0.5,
  stallTimeout: 30,
  chunkFormat: 'plupload',
};
export const optionNames = Object.keys(readers) as (keyof TransferOptions)[];

export function isFlag(name: string): boolean {
  return allReaders[name] === flag;
}

/** Whether an option's value is an object or a function, which no attribute can hold. */
export function isPropertyOnly(name: keyof TransferOptions): boolean {
  return readers[name] === hook || name === 'transport' || name === 's3';
}

export function attributeName(option: string): string {
  return option.replace(/[A-Z]/g, '-$&').toLowerCase();
}

/** Checks options and fills in defaults. It never throws: the first bad value becomes `problem`. */
export function resolveOptions(given: object): ResolvedOptions & Record<string, unknown> {
  const options: ResolvedOptions & Record<string, unknown> = { ...defaults };
  for (const name in allReaders) {
    const value = (given as Record<string, unknown>)[name];
    const isSwitch = isFlag(name) || allReaders[name] === flagOrUrl;
    if (isSwitch ? !flag(value) : value == null || value === '' || value === false) continue;
    try {
      options[name] = allReaders[name]!(value);
    } catch (cause) {
      // JSON is not quoted, because headers hold secrets.
      const shown = typeof value === 'string' || typeof value === 'number' ? `"${value}"` : 'of the wrong type';
      const reason = allReaders[name] === record ? 'is not a JSON object' : `is ${shown}; ${(cause as Error).message}`;
      options.problem ??= configError(`"${attributeName(name)}" ${reason}.`, cause);
    }
  }
  return options;
}
