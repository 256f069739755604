import { expect } from 'chai';
import {
  createEndpoint,
  eventually,
  mount,
  randomFile,
  randomFiles,
  replaceGetter,
  untilStates,
} from '../support/page/index.js';

/** Stands in for the device, since a headless browser has no screen to keep on. */
function provideWakeLock(answer: () => Promise<void> = async () => {}) {
  const locks = { asked: [] as string[], held: new Set<object>() };
  const wakeLock = {
    async request(type: string) {
      locks.asked.push(type);
      await answer();
      const sentinel = { release: async () => void locks.held.delete(sentinel) };
      locks.held.add(sentinel);
      return sentinel;
    },
  };
  replaceGetter(navigator, 'wakeLock', () => wakeLock);
  const untilHeld = (count: number) => eventually(() => expect(locks.held.size, 'locks held').to.equal(count));
  return { ...locks, untilHeld };
}

async function startHeldUpload(attributes = {}) {
  const endpoint = await createEndpoint([{ hold: 'reply' }]);
  const element = await mount({ endpoint: endpoint.url, ...attributes });
  element.addFiles([randomFile()]);
  await endpoint.untilStates('held');
  return { endpoint, element };
}

describe('the wake lock', () => {
  it('is taken once for a batch, and released at its end', async () => {
    const locks = provideWakeLock();
    const { endpoint, element } = await startHeldUpload({ concurrency: 1 });
    element.addFiles(randomFiles(2));
    await locks.untilHeld(1);

    await endpoint.release();
    await untilStates(element, 'done', 'done', 'done');
    await locks.untilHeld(0);
    expect(locks.asked).to.deep.equal(['screen']);
  });

  it('is held between retries, and released in a pause', async () => {
    const locks = provideWakeLock();
    const endpoint = await createEndpoint([{ status: 503, headers: { 'retry-after': '60' } }]);
    const element = await mount({ endpoint: endpoint.url });
    element.addFiles([randomFile()]);
    await untilStates(element, 'retrying');
    expect(locks.held.size).to.equal(1);

    element.pause();
    await locks.untilHeld(0);
  });

  it('is released even when it is granted only after the end', async () => {
    let grant!: () => void;
    const granted = new Promise<void>((resolve) => (grant = resolve));
    const locks = provideWakeLock(() => granted);
    const { element } = await startHeldUpload();
    element.cancel();
    await untilStates(element, 'cancelled');
    grant();
    await new Promise((resolve) => setTimeout(resolve));

    expect(locks.asked).to.have.length(1);
    expect(locks.held.size).to.equal(0);
  });

  it('is taken again when a hidden page comes back', async () => {
    const locks = provideWakeLock();
    await startHeldUpload();
    const show = replaceGetter(document, 'hidden', () => true);
    document.dispatchEvent(new Event('visibilitychange'));
    await locks.untilHeld(0);

    show();
    document.dispatchEvent(new Event('visibilitychange'));
    await locks.untilHeld(1);
  });

  it('is not asked for with no-wake-lock, and follows that attribute in mid-upload', async () => {
    const locks = provideWakeLock();
    const { element } = await startHeldUpload({ 'no-wake-lock': '' });
    expect(locks.asked).to.have.length(0);

    element.removeAttribute('no-wake-lock');
    await locks.untilHeld(1);
    element.setAttribute('no-wake-lock', '');
    await locks.untilHeld(0);
  });

  it('costs nothing else when it is refused', async () => {
    const locks = provideWakeLock(() => Promise.reject(new DOMException('Refused.', 'NotAllowedError')));
    const unhandled: unknown[] = [];
    addEventListener('unhandledrejection', ({ reason }) => unhandled.push(reason), { once: true });
    const { endpoint, element } = await startHeldUpload();
    await endpoint.release();
    await untilStates(element, 'done');

    expect(locks.asked).to.have.length(1);
    expect(unhandled).to.have.length(0);
  });

  it('costs nothing else where the browser has none', async () => {
    replaceGetter(navigator, 'wakeLock', () => undefined);
    const { endpoint, element } = await startHeldUpload();
    await endpoint.release();
    await untilStates(element, 'done');
  });
});
