import { expect, it } from 'vitest';
import { splitReply } from '../../../src/transports/bundle/split-reply.js';
import { toResponse } from '../../../src/transports/http/exchange.js';
import { reportsFailure } from '../../../src/transports/replies/failure-in-body.js';
import { replyError } from '../../../src/transports/replies/reply-error.js';

const UPLOADS = ['a.bin', 'b.bin', 'ab.bin'].map((name) => ({ name, size: 1 }));

const split = (body, uploads = UPLOADS, listKeys = new Set()) =>
  splitReply(toResponse(200, {}, body), uploads, listKeys);
const verdictOf = (reply) => (!reply ? 'again' : reportsFailure(reply) ? 'failed' : 'done');

it.each([
  [{ files: ['a.bin', 'ab.bin'] }, 'done again done'],
  [{ urls: ['/1', '/2'] }, 'again again again'],
  [{ count: 2, failed: ['b.bin'] }, 'done failed done'],
  [{ rejected: [{ name: 'b.bin', reason: 'No' }] }, 'done failed done'],
  [{ saved: ['a.bin', 'ab.bin'], skipped: ['b.bin'] }, 'done failed done'],
  [{ data: { ids: [1, 2], failed: ['b.bin'] } }, 'done failed done'],
  [{ success: true, errors: ['b.bin: type not allowed'] }, 'done failed done'],
  [{ errors: ['The type of "ab.bin" is not allowed'] }, 'again again failed'],
  [{ files: ['a.bin'], errors: { 'b.bin': 'No' } }, 'done failed again'],
  [{ uploaded: ['a.bin', 'ab.bin'], errors: ['One was too large'] }, 'done again done'],
  [{ success: false, files: [{ id: 1 }, { status: 'rejected' }, { id: 3 }] }, 'done failed done'],
])('reads %j as: %s', (body, verdicts) => expect(split(body).map(verdictOf).join(' ')).toBe(verdicts));

it.each([
  { success: false, error: 'Quota exceeded', files: ['a.bin', 'b.bin', 'ab.bin'] },
  { success: false, error: 'Wrong type', files: ['b.bin'] },
  { success: true, message: 'Uploaded', data: [] },
  { ok: true, id: 7, roles: ['editor'] },
])('leaves %j to be judged as a whole', (body) => expect(split(body)).toBeUndefined());

it('gives a refused file the reason that names it', () => {
  const replies = split({ rejected: [{ name: 'a.bin', reason: 'Too old' }], errors: ['b.bin is too large'] });
  expect(replies.slice(0, 2).map((reply) => replyError(reply).message)).toEqual(['Too old', 'b.bin is too large']);
});

it('takes an empty list for none stored, where the server has listed files before', () => {
  const listKeys = new Set();
  split({ photos: ['/1', '/2'] }, UPLOADS, listKeys);
  expect(split({ photos: [] }, UPLOADS.slice(0, 1), listKeys)).toEqual([undefined]);
});
