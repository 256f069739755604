import { afterAll, describe, expect, it } from 'vitest';
import { createSubmissions } from '../../demo/server/submissions.js';
import { listen } from '../support/server/listen.js';

const server = await listen(createSubmissions());
afterAll(() => server.close());

function submit(...entries: [string, string | File][]) {
  const body = new FormData();
  for (const entry of entries) body.append(...entry);
  return fetch(`${server.origin}/submissions`, { method: 'POST', body });
}

describe("the demo form's server", () => {
  it('lists values and plain files in order, as text', async () => {
    const reply = await submit(['a', '<b>é</b>'], ['f', new File(['12345'], 'x.txt')], ['a', '2']);
    const values = [...(await reply.text()).matchAll(/<dd>(.*?)<\/dd>/g)].map(([, value]) => value);

    expect(values).toEqual(['&#60;b&#62;é&#60;/b&#62;', 'x.txt (the file itself, 5 bytes)', '2']);
  });

  it('refuses a value that it would have to cut, and a body that is no form', async () => {
    expect((await submit(['a', 'x'.repeat(70_000)])).status).toBe(413);
    expect((await fetch(`${server.origin}/submissions`, { method: 'POST', body: '{}' })).status).toBe(415);
  });
});
