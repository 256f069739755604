/* global document, File, OffscreenCanvas, setTimeout */

const watched = [];
const canvas = new OffscreenCanvas(200, 150);
canvas.getContext('2d').fillRect(20, 20, 100, 100);
const photo = await canvas.convertToBlob({ type: 'image/jpeg' });

async function until(condition, what) {
  const deadline = Date.now() + 60_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

/** The life of one uploader in a form: a photo that gets its thumbnail and is stored, and a file that is cancelled. */
async function use(queue, cancelsFirst) {
  const form = document.body.appendChild(document.createElement('form'));
  form.innerHTML = `<upload-progress name="files" endpoint="/upload/{name}" drop-target="document" lang="de"
    ${queue ? `queue="${queue}"` : ''}><input type="file" multiple></upload-progress>`;
  const element = form.firstChild;
  const files = [new File([photo], 'photo.jpg', { type: photo.type }), new File([photo], 'unanswered.bin')];
  const [stored, unanswered] = element.addFiles(files);
  watched.push(...[element, stored, unanswered, ...files].map((object) => new WeakRef(object)));

  await stored.finished;
  await until(() => unanswered.state === 'waiting', 'the second file to be sent');
  await until(() => element.shadowRoot.querySelector('[part=thumbnail] canvas'), 'the thumbnail');
  if (!cancelsFirst) form.remove();
  element.cancel();
  await until(() => unanswered.state === 'cancelled', 'the cancel');
  form.remove();
  // A named queue outlives its elements, and so does its list.
  if (queue) element.clear();
}

export async function play(rounds) {
  for (let round = 0; round < rounds; round++) await Promise.all([use('', round % 2), use('shared', round % 2)]);
}

/** How many elements, transfers and files of the rounds have not been collected. */
export function survivors() {
  watched.push(...watched.splice(0).filter((reference) => reference.deref()));
  return watched.length;
}
