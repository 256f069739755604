import { executeServerCommand } from '@web/test-runner-commands';
import { expect } from 'chai';
import type { Order, Outcome } from '../support/frames/recipe-page.js';
import {
  afterTest,
  digestOf,
  eventually,
  sleep,
  LARGER_THAN_BUFFERS,
  MEGABYTE,
  randomFile,
  randomFiles,
} from '../support/page/index.js';
import type { BackEndName } from '../support/runner/back-ends-plugin.js';

const TOO_LARGE = 'Too large for the server. The limit is 20 MB.';
const SIGN_IN = 'Sign in to upload files.';

const skipped = new Set<BackEndName>();
for (const name of ['PHP', 'Django', 'nginx', 'Rails', 'Laravel', 'S3'] as const) {
  const { skipFor } = await executeServerCommand<{ skipFor?: string }, string>('check-back-end', name);
  if (!skipFor) continue;
  skipped.add(name);
  console.warn(`Skipped "the ${name} recipe": ${skipFor} is not installed.`);
}

let server: { id: string; pageOrigin: string; serverOrigin: string };
let frame: HTMLIFrameElement;

const blankFile = (size: number) => new File([new Uint8Array(size)], 'large.bin');
const visit = (path: string) =>
  fetch(server.serverOrigin + path, { mode: 'no-cors', credentials: 'include', cache: 'no-store' });
const takeStored = () => executeServerCommand<Record<string, unknown>, string>('take-back-end-files', server.id);

/** Each test begins signed in, on the recipe's page. `settings` are further lines of the server's configuration. */
function describeRecipe(name: BackEndName, settings: string[], tests: () => void): void {
  (skipped.has(name) ? describe.skip : describe)([`the ${name} recipe`, ...settings].join(', with '), () => {
    before(async () => {
      server = await executeServerCommand('start-back-end', { name, settings });
    });
    after(() => server && executeServerCommand('stop-back-end', server.id));
    beforeEach(async () => {
      await visit('/sign-in');
      afterTest(async () => {
        frame.remove();
        await visit('/sign-out');
        await takeStored();
      });
      frame = Object.assign(document.createElement('iframe'), { src: server.pageOrigin, width: 600, height: 500 });
      await untilLoaded(() => document.body.append(frame));
    });
    tests();
  });
}

function untilLoaded(navigate: () => void): Promise<unknown> {
  return new Promise((resolve) => {
    frame.onload = resolve;
    navigate();
  });
}

function upload(order: Order): Promise<Outcome[]> {
  const { port1, port2 } = new MessageChannel();
  frame.contentWindow!.postMessage(order, server.pageOrigin, [port2]);
  return new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
}

async function expectRefusal(
  file: File,
  shown: string,
  without?: string,
  attributes?: Order['attributes'],
): Promise<void> {
  const [outcome] = await upload({ files: [file], without, attributes });
  expect(outcome).to.include({ state: 'failed', shown, retries: 0 });
  expect(await takeStored()).to.deep.equal({});
}

function itStoresFiles(): void {
  it('stores files whole, and learns their names', async () => {
    const files = [randomFile('Grüße 写真 #1.bin', 3 * MEGABYTE), randomFile('b.txt'), randomFile('empty.txt', 0)];
    const outcomes = await upload({ files });

    const expected: Record<string, unknown> = {};
    for (const [index, { state, shown, body }] of outcomes.entries()) {
      expect(state, shown).to.equal('done');
      // nginx has no reply, and stores a file under its name.
      if (body) expect(body.name).to.equal(files[index].name);
      expected[body?.id ?? files[index].name] = await digestOf(files[index]);
    }
    expect(Object.keys(expected)).to.have.length(files.length);
    expect(await takeStored()).to.deep.equal(expected);
  });
}

/** Uploads the files, and compares all that is stored with them, under whatever names. */
async function expectStored(files: File[], attributes?: Order['attributes']): Promise<Outcome[]> {
  const outcomes = await upload({ files, attributes });
  for (const { state, shown } of outcomes) expect(state, shown).to.equal('done');
  expect(Object.values(await takeStored())).to.have.deep.members(await Promise.all(files.map(digestOf)));
  return outcomes;
}

/** Sends the form, and gives what the next page shows once that passes the check. */
async function submitForm(order: Order, check: (shown) => void) {
  await upload(order);
  return eventually(async () => {
    // A page that is being replaced does not answer.
    const shown = await Promise.race([upload({ files: [], look: true }), sleep(200)]);
    check(shown);
    return shown;
  });
}

function itTakesAnOrdinaryForm(query = ''): void {
  const openForm = () => untilLoaded(() => (frame.src = `${server.pageOrigin}/post/${query}`));

  it(`takes an ordinary form, which keeps its files when it comes back with an error ${query}`, async () => {
    const files = [randomFile('a.bin', MEGABYTE), randomFile('b.bin')];
    await openForm();
    await submitForm({ files, submit: '' }, (refused) => {
      expect(refused.text).to.include('The title is missing.');
      expect(refused.chosen).to.deep.equal(['a.bin', 'b.bin']);
    });
    await submitForm({ files: [], submit: 'Trip' }, (saved) =>
      expect(saved).to.include({ text: 'Saved', path: '/saved/' }),
    );
    expect(Object.values(await takeStored())).to.have.deep.members(await Promise.all(files.map(digestOf)));
  });

  it(`shows the flash message on a form that comes back saved, and sends its file once ${query}`, async () => {
    const [first, second] = [randomFile('a.bin'), randomFile('b.bin')];
    await openForm();
    await submitForm({ files: [first], submit: 'More' }, (saved) => {
      expect(saved.text).to.include('Saved');
      expect(saved).to.deep.include({ chosen: [], offered: true });
    });
    expect(Object.values(await takeStored())).to.deep.equal([await digestOf(first)]);
    await submitForm({ files: [second], submit: 'Trip' }, (saved) => expect(saved.text).to.equal('Saved'));
    expect(Object.values(await takeStored())).to.deep.equal([await digestOf(second)]);
  });
}

function itAsksToSignIn(): void {
  it('asks someone who is signed out to sign in', async () => {
    await visit('/sign-out');
    await expectRefusal(blankFile(15 * MEGABYTE), SIGN_IN);
  });
}

describeRecipe('Express', [], () => {
  itStoresFiles();
  itAsksToSignIn();

  it('gets its cookie from another origin only through with-credentials', async () => {
    expect(server.pageOrigin).not.to.equal(server.serverOrigin);
    await expectRefusal(randomFile(), SIGN_IN, 'with-credentials');
  });

  it('stores nothing that a page of a third origin posts with the cookie', async () => {
    const body = new FormData();
    body.append('file', randomFile());
    await fetch(`${server.serverOrigin}/upload`, { method: 'POST', body, mode: 'no-cors', credentials: 'include' });
    expect(await takeStored()).to.deep.equal({});
  });

  it("names multer's size limit", () => expectRefusal(blankFile(LARGER_THAN_BUFFERS), TOO_LARGE));
});

describeRecipe('PHP', [], () => {
  const tooLarge = 'Too large for the server. The limit is 20MB.';
  itStoresFiles();
  itAsksToSignIn();
  it('names the limit for a file over upload_max_filesize', () => expectRefusal(blankFile(22 * MEGABYTE), tooLarge));
  it('names the limit for a file over post_max_size', () => expectRefusal(blankFile(LARGER_THAN_BUFFERS), tooLarge));
  itTakesAnOrdinaryForm();
  it('names the field that it expects', () =>
    expectRefusal(randomFile(), 'No file was sent as files[].', 'field-name'));
});

describeRecipe('PHP', ['display_errors = On'], () => {
  itStoresFiles();

  it('takes the warning about post_max_size for a refusal, although its status is 200', async () => {
    const [outcome] = await upload({ files: [blankFile(LARGER_THAN_BUFFERS)] });
    expect(outcome).to.include({
      state: 'failed',
      status: 200,
      code: 'too-large',
      shown: 'Too large for the server. Raise post_max_size and upload_max_filesize in php.ini.',
    });
    expect(await takeStored()).to.deep.equal({});
  });
});

for (const display of ['Off', 'On']) {
  describeRecipe('PHP', ['; stock limits', `display_errors = ${display}`], () => {
    it('joins 17 MiB from chunks of the default size', () =>
      expectStored([randomFile('a.bin', 17 * 2 ** 20)], {
        protocol: 'chunked',
        endpoint: '/chunks.php',
        'field-name': 'file',
      }));
    it('stores all of 45 files, although it drops those past the twentieth of a request', () =>
      expectStored(randomFiles(45), { endpoint: '/many.php', 'files-per-request': '50' }));
    it('refuses a chunk over its limit with a 200, which is not done', () =>
      expectRefusal(blankFile(3 * MEGABYTE), 'Failed to move uploaded file.', undefined, {
        protocol: 'chunked',
        endpoint: '/chunks.php',
        'field-name': 'file',
        'chunk-size': '4 MB',
      }));
  });
}

describeRecipe('Rails', [], () => {
  it('stores files by direct upload, and gives their signed ids', async () => {
    const outcomes = await expectStored([
      randomFile('Grüße 写真.bin', 3 * MEGABYTE),
      randomFile('b.txt', 9, 'text/plain'),
    ]);
    for (const { reference, body } of outcomes) expect(reference).to.equal(body.signed_id);
  });
  it('stores a recording whose type names its codecs', () =>
    expectStored([randomFile('a.webm', 9, 'video/webm;codecs=vp8')]));
  it('refuses an upload without its CSRF token', () =>
    expectRefusal(randomFile(), 'The server answered with error 422.', undefined, { 'no-csrf': '' }));
  it('names the field of a validation error', () =>
    expectRefusal(randomFile(), "Title can't be blank", undefined, { protocol: 'form', endpoint: '/post' }));
  itTakesAnOrdinaryForm();
  itTakesAnOrdinaryForm('?turbo=1');
});

describeRecipe('Laravel', [], () => {
  it('stores files whole', () => expectStored([randomFile('Grüße 写真.bin', MEGABYTE), randomFile('b.txt')]));
  it('refuses an upload without its CSRF token', () =>
    expectRefusal(randomFile(), 'CSRF token mismatch.', undefined, { 'no-csrf': '' }));
  it('shows a validation error', () =>
    expectRefusal(blankFile(1.9 * MEGABYTE), 'The file must not be greater than 1500 kilobytes.'));
  itTakesAnOrdinaryForm();

  it('keeps what was typed and offers the files, when errors are marked only by a colour', async () => {
    const file = randomFile();
    await untilLoaded(() => (frame.src = `${server.pageOrigin}/post/?mark=text-red-600`));
    await submitForm({ files: [file], submit: 'No' }, (refused) => {
      expect(refused.text).to.include('The title is too short.');
      expect(refused).to.deep.include({ title: 'No', chosen: [], offered: true });
    });
    await submitForm({ files: [], submit: 'Trip', restore: true }, (saved) => expect(saved.text).to.equal('Saved'));
    expect(Object.values(await takeStored())).to.deep.equal([await digestOf(file)]);
  });
});

for (const name of ['Azure', 'S3'] as const) {
  describeRecipe(name, [], () => {
    const files = () => [
      randomFile('Grüße 写真 #1.bin', 17 * MEGABYTE),
      randomFile('b.txt'),
      randomFile('empty.txt', 0),
    ];
    it('stores small and large files whole', () => expectStored(files()));
    it('stores them with a checksum', () => expectStored(files(), { checksum: 'md5' }));
    it('shows the reason when a signature does not fit', async () => {
      const [{ state, shown }] = await upload({ files: [randomFile('tampered.bin')] });
      expect([state, /signature/i.test(shown)], shown).to.deep.equal(['failed', true]);
    });
  });
}

for (const page of ['signUpload', 'raw']) {
  describeRecipe('S3', [page], () => {
    it('stores files of any size through one presigned URL each', () =>
      expectStored([randomFile('Grüße 写真 #1.bin', 17 * MEGABYTE), randomFile('b.txt'), randomFile('empty.txt', 0)]));

    it('stores a picture from a folder so that a browser shows it', async () => {
      const canvas = new OffscreenCanvas(3, 2);
      canvas.getContext('2d').fillRect(0, 0, 1, 1);
      const file = new File([await canvas.convertToBlob()], 'a.png', { type: 'image/png' });
      const [{ state, shown, reference }] = await upload({
        files: [file],
        folder: 'trip',
        attributes: { fields: '{"album":1}' },
      });
      expect(state, shown).to.equal('done');
      const key = page === 'raw' ? reference.split('/').at(-1) : reference;
      const { url, ...headers } = await (await fetch(`${server.serverOrigin}/object?key=${key}`)).json();
      expect(headers).to.deep.equal({ type: 'image/png' });
      const image = Object.assign(new Image(), { src: url });
      await image.decode();
      expect(image.naturalWidth).to.equal(3);
      expect(await takeStored()).to.deep.equal({ [key]: await digestOf(file) });
    });

    it('shows the reason when the URL was signed for another type', async () => {
      const [{ state, shown, retries }] = await upload({ files: [randomFile('a.bin', 9, 'text/tampered')] });
      expect([state, /signature/i.test(shown)], shown).to.deep.equal(['failed', true]);
      expect(retries).to.be.at.most(1);
      expect(await takeStored()).to.deep.equal({});
    });
  });
}

describeRecipe('Django', [], () => {
  const badToken = 'The security check (CSRF) failed. Reload the page and try again.';
  itStoresFiles();
  itAsksToSignIn();
  it('names the size limit', () => expectRefusal(blankFile(22 * MEGABYTE), TOO_LARGE));
  it('names the CSRF check when no token is sent', () =>
    expectRefusal(randomFile(), badToken, undefined, { 'no-csrf': '' }));
  itTakesAnOrdinaryForm();

  it("names the CSRF check when the token is another cookie's", async () => {
    // Cookies are shared between the ports of a host.
    document.cookie = `XSRF-TOKEN=${'a'.repeat(64)}; path=/`;
    afterTest(() => (document.cookie = 'XSRF-TOKEN=; path=/; max-age=0'));
    await expectRefusal(randomFile(), badToken, undefined, { 'xsrf-header-name': 'X-CSRFToken' });
  });

  it('goes on when signing in again changes the token', async () => {
    const token = () => /csrftoken=(\w+)/.exec(document.cookie)![1];
    const before = token();
    await visit('/sign-in');
    expect(token()).not.to.equal(before);
    expect((await upload({ files: [randomFile()] }))[0].state).to.equal('done');
  });
});

describeRecipe('nginx', [], () => {
  itStoresFiles();
  itAsksToSignIn();
  it('names the limit that it applies in mid-body', () => expectRefusal(blankFile(LARGER_THAN_BUFFERS), TOO_LARGE));
});

describeRecipe('nginx', ['lingering_close off; keepalive_timeout 0;'], () => {
  it('names the size when the connection is closed in mid-body', async () => {
    const [{ state, shown }] = await upload({ files: [blankFile(LARGER_THAN_BUFFERS)] });
    expect(state).to.equal('failed');
    // Whether the browser reads the 413 before it sees the reset is a race.
    expect(shown).to.match(/The limit is 20 MB|size may be over the server’s limit/);
    expect(await takeStored()).to.deep.equal({});
  });
});
