import { afterEach, expect, it, vi } from 'vitest';
import { LoadError, onDemand } from '../../src/platform/on-demand.js';
import { listen } from '../support/server/listen.js';

afterEach(() => void vi.unstubAllGlobals());

it('shares one load, and tries again after one that failed', async () => {
  const importModule = vi.fn().mockRejectedValueOnce(new TypeError('Failed')).mockResolvedValue({ value: 1 });
  const load = onDemand(importModule, 'value');

  await expect(load()).rejects.toBeInstanceOf(LoadError);
  expect(await Promise.all([load(), load()])).toEqual([{ value: 1 }, { value: 1 }]);
  expect(importModule).toHaveBeenCalledTimes(2);
});

it('risks no import while the browser says offline, unless the page’s server answers', async () => {
  let dark = true;
  const { origin, close } = await listen(({ socket }, response) => (dark ? socket.destroy() : response.end()));
  vi.stubGlobal('navigator', { onLine: false });
  vi.stubGlobal('location', { origin });
  const importModule = vi.fn().mockResolvedValue({ value: 1 });
  const load = onDemand(importModule, 'value');

  await expect(load()).rejects.toBeInstanceOf(LoadError);
  expect(importModule).not.toHaveBeenCalled();
  dark = false;
  expect(await load()).toEqual({ value: 1 });
  await close();
});
