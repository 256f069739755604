import { describe, expect, it } from 'vitest';
import { toResponse } from '../../../src/transports/http/exchange.js';
import { isRefusal } from '../../../src/transports/replies/verdict.js';

const refuses = (body, criteria = {}, status = 200) => isRefusal(toResponse(status, {}, body), criteria);

describe('success-when', () => {
  it.each([
    ['code=200', { code: 200 }],
    ['code=200', { code: '200', error: 'Only a remark.' }],
    ['code = 0', { code: 0, success: false }],
    ['result.state="all good"', { result: { state: 'all good' } }],
    ['stored=true', { stored: true }],
    ['token=a=b', { token: 'a=b' }],
    ['data.upload.id', { data: { upload: { id: 0 } } }],
    ['files[0].url', { files: [{ url: '/a' }], status: 'error' }],
    ['[0].id', [{ id: 1 }]],
  ])('%s accepts %j', (successWhen, body) => expect(refuses(body, { successWhen })).toBe(false));

  it.each([
    ['code=200', { code: 500 }],
    ['code=200', { code: 2000 }],
    ['code=200', { id: 1, success: true }],
    ['code=0', { code: null }],
    ['code=200', 'code=200'],
    ['length', 'Stored.'],
    ['id', ''],
    ...[false, null, '', [], {}].map((id) => ['id', { id }]),
  ])('%s refuses %j, even in a 201', (successWhen, body) => expect(refuses(body, { successWhen }, 201)).toBe(true));
});

describe.each([
  ['a 201', {}, 201],
  ['what value-from names', { valueFrom: 'id' }, 200],
])('%s', (_, criteria, status) => {
  it.each([{ errors: ['Row 2 is empty.'] }, { error: 'No thumbnail.' }, { errorMessage: 'No thumbnail.' }])(
    'is success beside %j',
    (remark) => expect(refuses({ id: 7, ...remark }, criteria, status)).toBe(false),
  );

  it.each([{ success: false }, { ok: 0 }, { status: 'rejected' }])('is no success beside %j', (denial) =>
    expect(refuses({ id: 7, ...denial }, criteria, status)).toBe(true),
  );
});

it('takes an empty value for no evidence', () => {
  expect(refuses({ id: null, error: 'No room.' }, { valueFrom: 'id' })).toBe(true);
});
