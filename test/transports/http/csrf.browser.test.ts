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

/** What arrives of tokens, in headers and in fields, while another application's cookie may be there. */
async function arrivalOf(content, { attributes = '', cookie = '', crossOrigin = false, shadow = false } = {}) {
  if (cookie) document.cookie = `${cookie}=cookie; path=/`;
  afterTest(() => cookie && (document.cookie = `${cookie}=; path=/; max-age=0`));
  const endpoint = await createEndpoint([], { crossOrigin });
  const { element } = await mountMarkup(
    `<form>${content}<upload-progress endpoint="${endpoint.url}" ${attributes}></upload-progress></form>`,
    { shadow },
  );
  await element.addFiles([randomFile()])[0].finished;
  const [{ headers, fields }] = await endpoint.arrivals();
  return Object.fromEntries([
    ...Object.entries(headers).filter(([name]) => /[cx]srf/.test(name)),
    ...Object.entries(fields),
  ]);
}

describe('a form’s hidden field', () => {
  for (const name of ['csrf_token', 'csrf_test_name', '_xsrf', 'post[_csrfToken]']) {
    it(`is sent when it is called ${name}`, async () => {
      const arrival = await arrivalOf(hidden(name) + hidden('album'));
      expect(arrival).to.deep.equal({ [name]: 'secret', 'x-csrf-token': 'secret' });
    });
  }

  it('is found in a shadow root', async () => {
    expect(await arrivalOf(hidden('csrf_token'), { shadow: true })).to.include({ csrf_token: 'secret' });
  });

  for (const attributes of ['', 'checksum="sha-256"', 'files-per-request="2"', 'protocol="raw"']) {
    it(`is sent when csrf-field names it, with [${attributes}]`, async () => {
      const endpoint = await createEndpoint([{ keepBody: true }]);
      const { element } = await mountMarkup(
        `${hidden('nonce')}<upload-progress endpoint="${endpoint.url}" csrf-field="nonce" ${attributes}></upload-progress>`,
      );
      await element.addFiles([randomFile('a', 0)])[0].finished;
      const [{ headers, body = '' }] = await endpoint.arrivals();
      expect(headers['x-csrf-token']).to.equal('secret');
      expect(body.match(/(?<=; name=")\w+/g)).to.deep.equal(attributes.includes('raw') ? null : ['nonce', 'file']);
    });
  }

  it('must be there when csrf-field names it', async () => {
    const error = await arrivalOf('', { attributes: 'csrf-field="nonce"' }).catch((thrown) => thrown);
    expect(error.message).to.include('"csrf-field" is "nonce"');
  });

  it('stays on the page’s origin', async () => {
    expect(await arrivalOf(hidden('csrf_token'), { crossOrigin: true })).to.deep.equal({});
    expect(await arrivalOf(hidden('nonce'), { crossOrigin: true, attributes: 'csrf-field="nonce"' })).to.deep.equal({});
  });

  it('goes to another origin, alone, with csrf-field and with-xsrf-token', async () => {
    const setup = { crossOrigin: true, attributes: 'csrf-field="nonce" with-xsrf-token' };
    const arrival = await arrivalOf(hidden('csrfmiddlewaretoken') + hidden('nonce'), setup);
    expect(arrival).to.deep.equal({ nonce: 'secret', 'x-csrf-token': 'secret' });
  });

  it('is sent beside the application’s header when csrf-field names it', async () => {
    const attributes = `csrf-field="nonce" headers='{"X-CSRF-Token":"own"}'`;
    expect(await arrivalOf(hidden('nonce'), { attributes })).to.deep.equal({ nonce: 'secret', 'x-csrf-token': 'own' });
  });

  it('gives way to the application’s header', async () => {
    const attributes = `headers='{"X-CSRFToken":"own"}'`;
    expect(await arrivalOf(hidden('csrf_token'), { attributes })).to.deep.equal({ 'x-csrftoken': 'own' });
  });
});

describe('a cookie does not displace', () => {
  for (const [what, content, cookie, header] of [
    ['Spring’s masked token', '<meta name="_csrf" content="secret">', 'XSRF-TOKEN', 'x-xsrf-token'],
    ['Spring’s field', hidden('_csrf'), 'XSRF-TOKEN', 'x-xsrf-token'],
    ['Laravel’s meta', RAILS, 'XSRF-TOKEN', 'x-csrf-token'],
    ['Django’s field', hidden('csrfmiddlewaretoken'), 'csrftoken', 'x-csrftoken'],
    ['a meta on Django', RAILS, 'csrftoken', 'x-csrftoken'],
    ['Flask-WTF’s field', hidden('csrf_token'), 'csrftoken', 'x-csrftoken'],
  ]) {
    it(what, async () => expect(await arrivalOf(content, { cookie })).to.include({ [header]: 'secret' }));
  }

  it('the application’s header', async () => {
    const setup = { cookie: 'XSRF-TOKEN', attributes: `headers='{"X-XSRF-TOKEN":"own"}'` };
    expect(await arrivalOf('', setup)).to.deep.equal({ 'x-xsrf-token': 'own' });
  });
});

it('xsrf-cookie-name sends the cookie in place of the page’s token', async () => {
  const setup = { cookie: 'XSRF-TOKEN', attributes: 'xsrf-cookie-name="XSRF-TOKEN"' };
  expect(await arrivalOf(hidden('_csrf'), setup)).to.deep.equal({ 'x-xsrf-token': 'cookie' });
});
