import { render, screen, waitFor, cleanup, fireEvent } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import { http, HttpResponse, passthrough } from 'msw';
import { setupServer } from 'msw/node';
import { createElement as h } from 'react';
import { afterAll, afterEach, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { TransferQueue } from '../../../dist/index.js';
import { UploadProgress, useUploads } from '../../../dist/react.js';
import { startUploadServer } from '../../support/server/upload-server.js';

const server = setupServer(
  http.post('*/upload', () => HttpResponse.json({ id: 'a1' })),
  http.post('*/full', () => HttpResponse.json({ error: 'No room.' }, { status: 422 })),
);
const PATIENCE_MS = 20_000;
const photo = () => new File(['pixels'], 'photo.png', { type: 'image/png' });

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterAll(() => server.close());
afterEach(() => {
  cleanup();
  document.body.replaceChildren();
});

it.each(['', 'variant="gallery" sortable', 'persist image-max="800"', 'variant="compact" lang="de" camera'])(
  'uploads from the tag, and gives the form its value: %s',
  async (attributes) => {
    const errors = vi.spyOn(console, 'error');
    document.body.innerHTML = `<form><label for="photo">Photo</label>
      <upload-progress name="photos" endpoint="/upload" value-from="id" required ${attributes}>
        <input id="photo" type="file" multiple>
      </upload-progress></form>`;
    const element = document.querySelector('upload-progress');
    await element.updateComplete;
    expect(element.checkValidity()).toBe(false);
    const files = attributes.includes('image-max') ? [new File(['a'], 'a.txt')] : [photo(), photo()];
    await userEvent.upload(screen.getByLabelText('Photo'), files);

    await waitFor(() => expect(element.value).toEqual(files.map(() => 'a1')), { timeout: PATIENCE_MS });
    await element.updateComplete;
    expect(element.shadowRoot.querySelector('[part=summary-percent]').textContent).toMatch(/100/);
    expect(new FormData(element.form).getAll('photos')).toEqual(element.value);
    expect(element.checkValidity()).toBe(true);
    expect(errors).not.toHaveBeenCalled();
  },
);

it.each(['form', 'raw', 'chunked'])('gives a real server the file, by the protocol %s', async (protocol) => {
  const receiver = await startUploadServer();
  onTestFinished(receiver.close);
  server.use(http.all(`${receiver.origin}/*`, passthrough));
  const endpoint = receiver.origin + (protocol === 'chunked' ? '/chunked/plupload' : '/upload');
  await new TransferQueue({ endpoint, protocol, retries: 0 }).addFiles([photo()])[0].finished;
  expect(await Promise.all((await receiver.names()).map(receiver.stored))).toMatchObject([{ size: 6 }]);
});

it('tells a React component of its value, and of a refusal', async () => {
  const [onChange, onUploadError] = [vi.fn(), vi.fn()];
  const view = (endpoint) =>
    h(
      UploadProgress,
      { endpoint, valueFrom: 'id', value: '', onChange, onUploadError },
      h('input', { type: 'file', 'aria-label': 'Photo' }),
    );
  const { rerender } = render(view('/upload'));
  await userEvent.upload(screen.getByLabelText('Photo'), photo());
  await waitFor(() => expect(onChange).toHaveBeenCalledWith('a1'), { timeout: PATIENCE_MS });
  rerender(view('/full'));
  await userEvent.upload(screen.getByLabelText('Photo'), photo());
  await waitFor(() => expect(onUploadError.mock.lastCall[0].detail.error.message).toBe('No room.'), {
    timeout: PATIENCE_MS,
  });
});

it('takes a drop in a view of the application’s own', async () => {
  function View() {
    const { uploads, dropRef } = useUploads({ endpoint: '/upload' });
    return h('p', { ref: dropRef }, uploads[0]?.state ?? 'Drop here');
  }
  render(h(View));
  fireEvent.drop(screen.getByText('Drop here'), { dataTransfer: { files: [photo()], types: ['Files'] } });
  expect(await screen.findByText('done', {}, { timeout: PATIENCE_MS })).toBeTruthy();
});

it('keeps the files of a plain form in its input', async () => {
  document.body.innerHTML = `<form><upload-progress protocol="submit">
    <input type="file" name="photo" aria-label="Photo"></upload-progress></form>`;
  const element = document.querySelector('upload-progress');
  await element.updateComplete;
  await userEvent.upload(screen.getByLabelText('Photo'), photo());
  await waitFor(() => expect(element.uploads.map(({ name }) => name)).toEqual(['photo.png']));
  expect(screen.getByLabelText('Photo').files[0].name).toBe('photo.png');
});
