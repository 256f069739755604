import { expect } from 'chai';
import '../../../src/index.js';
import { mountMarkup } from '../../support/page/form.js';
import { afterTest, createEndpoint, randomFile } from '../../support/page/index.js';

/** The headers with a token that arrive when a file is sent from a form with this content. */
async function tokensSent(content, { attributes = '', crossOrigin = false, steps = [], prepare } = {}) {
  const endpoint = await createEndpoint(steps, { crossOrigin });
  const mounted = await mountMarkup(
    `<form>${content}<upload-progress endpoint="${endpoint.url}" retry-delay="0" ${attributes}></upload-progress></form>`,
  );
  prepare?.(mounted);
  await mounted.element.addFiles([randomFile()])[0].finished;
  return (await endpoint.arrivals()).flatMap(({ headers }) =>
    Object.entries(headers).flatMap(([name, value]) =>
      name !== 'cookie' && value.startsWith('secret') ? `${name}: ${value}` : [],
    ),
  );
}

const hidden = (name) => `<input type="hidden" name="${name}" value="secret">`;
const RAILS = '<meta name="csrf-token" content="secret">';

describe('a CSRF token', () => {
  for (const [framework, content, header] of [
    ['Rails, rather than its form’s', `${RAILS}<input name="authenticity_token" value="bound">`, 'x-csrf-token'],
    ['Django', hidden('csrfmiddlewaretoken'), 'x-csrftoken'],
    ['Laravel', hidden('_token'), 'x-csrf-token'],
    ['Spring', '<meta name="_csrf" content="secret"><meta name="_csrf_header" content="X-Own">', 'x-own'],
    ['Spring’s form', hidden('_csrf'), 'x-csrf-token'],
    ['ASP.NET', hidden('__RequestVerificationToken'), 'requestverificationtoken'],
  ]) {
    it(`is found: ${framework}`, async () => expect(await tokensSent(content)).to.deep.equal([`${header}: secret`]));
  }

  it('is found in Django’s cookie', async () => {
    document.cookie = 'csrftoken=secret; path=/';
    afterTest(() => (document.cookie = 'csrftoken=; path=/; max-age=0'));
    expect(await tokensSent('')).to.deep.equal(['x-csrftoken: secret']);
  });

  it('is read afresh for each request', async () => {
    const prepare = ({ element, find }) => (element.shouldRetry = () => Boolean((find('meta').content = 'secret2')));
    const sent = await tokensSent(RAILS, { steps: [{ status: 419 }, {}], prepare });
    expect(sent).to.deep.equal(['x-csrf-token: secret', 'x-csrf-token: secret2']);
  });

  for (const [when, setup] of [
    ['to another origin', { crossOrigin: true, attributes: 'with-credentials with-xsrf-token' }],
    ['with no-csrf', { attributes: 'no-csrf' }],
    ['over the page’s own header', { attributes: `headers='{"X-CSRF-TOKEN":"own"}'` }],
    ['over the page’s own field', { attributes: `fields='{"_token":"own"}'` }],
  ]) {
    it(`is not sent ${when}`, async () => expect(await tokensSent(RAILS, setup)).to.deep.equal([]));
  }
});
